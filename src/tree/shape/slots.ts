// The places in a branch, which is an array. The slots of its children come after these.

/** A branch, as far as shapes know it. */
export type Instance = readonly unknown[];

export const SHAPE = 0;
export const PARENT = 1;
export const POSITION = 2;

/** The slot of a shape that has never been stored. It is past the end of any branch, so reading it gives nothing. */
export const NO_SLOT = 1 << 24;
