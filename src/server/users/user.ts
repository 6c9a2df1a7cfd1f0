/** Who has logged in. */
export interface User {
  readonly name: string;
  /** The groups that the login gives, to which RFC 8341 3.4.4 adds those of the access control's own configuration. */
  readonly groups: readonly string[];
}
