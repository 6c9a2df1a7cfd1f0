/** A mistake in the command line, which exits with status 2. */
export class UsageError extends Error {}
