/** Who has logged in. */
export interface User {
  readonly name: string;
  /** The groups that the login gives, to which RFC 8341 3.4.4 adds those of the access control's own configuration. */
  readonly groups: readonly string[];
}

/** What a user may log in with. */
export interface Account {
  /** A hash that `hashPassword` or `yang hash-password` gave. */
  readonly password?: string | undefined;
  /** Public keys for SSH, each as a line of `authorized_keys`. */
  readonly keys?: readonly string[] | undefined;
  readonly groups?: readonly string[] | undefined;
}

/** What a client shows to log in. A key is its type and its Base64, as in a `.pub` file. */
export type Credentials =
  | { readonly kind: 'password'; readonly name: string; readonly password: string }
  | { readonly kind: 'key'; readonly name: string; readonly key: string }
  | { readonly kind: 'token'; readonly token: string };

type Verdict = { readonly name: string; readonly groups?: readonly string[] | undefined } | undefined;

export interface LoginOptions {
  /** The bearer token to ask for. If omitted, `YANG_SERVE_TOKEN`. */
  readonly token?: string | undefined;
  /** The basic login to ask for. If omitted, `YANG_SERVE_USER` and `YANG_SERVE_PASSWORD`. */
  readonly login?: { readonly user: string; readonly password: string } | undefined;
  /** The accounts by name, or the path of a JSON or YAML file of them, which is read again when it changes. */
  readonly users?: Readonly<Record<string, Account>> | string | undefined;
  /** The text of an `authorized_keys` file, for NETCONF. */
  readonly authorizedKeys?: string | undefined;
  /** Gives the user whom the credentials prove, or nothing. It is asked about those that the other options do not know. */
  readonly authenticate?: ((credentials: Credentials) => Verdict | PromiseLike<Verdict>) | undefined;
}
