import { YangError } from 'yang-ts';

/** Where a PostgreSQL database is, in the terms of pg. */
export interface Address {
  /** The URL without its user and its query, either of which may hold a password. */
  readonly location: string;
  readonly secrets: readonly string[];
  /** The ways to connect, in order of preference. The second is for a server that refuses the first. */
  readonly urls: readonly string[];
}

/** The keywords of libpq that pg takes in the query of a URL. */
const PASSED_ON = [
  ...['user', 'password', 'options', 'application_name', 'fallback_application_name'],
  ...['sslmode', 'sslcert', 'sslkey', 'sslrootcert', 'sslnegotiation'],
];
/** The server makes these settings for itself. */
const OVERRIDDEN = [
  ...['connect_timeout', 'client_encoding', 'target_session_attrs', 'tcp_user_timeout'],
  ...['keepalives', 'keepalives_idle', 'keepalives_interval', 'keepalives_count'],
];
const KEYWORDS = ['host', 'hostaddr', 'port', 'dbname', ...PASSED_ON, ...OVERRIDDEN];
const KEYWORD_FORM = new RegExp(`(^|\\s)(${[...KEYWORDS, 'service', 'passfile'].join('|')})\\s*=`);
const URL_FORM = /^postgres(ql)?:\/\//i;

/** For these modes pg insists on TLS, where libpq takes what the server offers. They are given in the words of pg. */
const FALLBACKS = new Map([
  ['prefer', ['no-verify', 'disable']],
  ['allow', ['disable', 'no-verify']],
]);

export const namesPostgres = (store: string): boolean => URL_FORM.test(store) || KEYWORD_FORM.test(store);

/** No part of the string is quoted, since a password that lacks its quotes may have run into any. */
function badKeywords(fault: string): YangError {
  const hint = `Put a value with spaces in single quotes. The keywords are ${KEYWORDS.join(', ')}.`;
  return new YangError({ code: 'bad-store', message: `The PostgreSQL connection string ${fault}.`, hint });
}

function settingsIn(text: string): Map<string, string> {
  const settings = new Map<string, string>();
  const pair = /\s*(\w+)\s*=\s*(?:'((?:\\.|[^\\'])*)'|(?!')((?:\\.|[^\\\s])*))\s*/sy;
  for (let count = 1; pair.lastIndex < text.length; count++) {
    const [, keyword = '', quoted, bare = ''] = pair.exec(text) ?? [];
    if (!KEYWORDS.includes(keyword)) throw badKeywords(`has no known keyword=value as its setting number ${count}`);
    settings.set(keyword, (quoted ?? bare).replace(/\\(.)/gs, '$1'));
  }
  return settings;
}

/** The URL that means the same as `host=db port=5432 dbname=app`, which pg cannot read. */
function urlOfKeywords(text: string): string {
  const settings = settingsIn(text);
  const host = settings.get('hostaddr') || settings.get('host') || process.env.PGHOST || 'localhost';
  const [port = '', database = ''] = [settings.get('port'), settings.get('dbname')];
  if (/[,;=]/.test(host) || !/^\d{0,5}$/.test(port)) throw badKeywords('must name one host and one port');
  if (/[?#=]|:\/\//.test(database)) throw badKeywords('must have a plain name as its dbname');
  const query = new URLSearchParams([...settings].filter(([keyword]) => PASSED_ON.includes(keyword)));
  const authority = /^[\da-f.]*:[\da-f.:]+$/i.test(host) ? `[${host}]` : encodeURIComponent(host);
  return `postgres://${authority}${port && `:${port}`}/${encodeURI(database)}?${query}`;
}

function waysTo(url: string, query: URLSearchParams): string[] {
  const mode = query.get('sslmode') ?? (query.has('ssl') ? undefined : process.env.PGSSLMODE);
  const withMode = (sslmode: string): string => {
    const changed = new URLSearchParams(query);
    changed.set('sslmode', sslmode);
    changed.delete('uselibpqcompat');
    return `${url.replace(/[?#].*/s, '')}?${changed}`;
  };
  return FALLBACKS.get(mode ?? '')?.map(withMode) ?? [url];
}

export function addressOf(store: string): Address {
  const url = URL_FORM.test(store) ? store : urlOfKeywords(store);
  try {
    // A URL for a Unix socket may have a user and no host, which `URL` refuses.
    const { protocol, host, pathname, password, searchParams } = new URL(url.replace('@/', '@localhost/'));
    // An unescaped "/", "?" or "#" in a password makes its parts look like a port, a path or a query.
    if (!/^[^/]*\/\/[^/?#@]*:[^@]*[/?#][^@=]*@/.test(url) && !/password\s*=/i.test(host + pathname)) {
      const secrets = [password, decodeURIComponent(password), searchParams.get('password'), process.env.PGPASSWORD];
      return {
        location: `${protocol}//${host}${pathname}`,
        secrets: secrets.flatMap((secret) => secret || []),
        urls: waysTo(url, searchParams),
      };
    }
  } catch {
    // The parser's own error quotes the URL.
  }
  const message = 'The PostgreSQL URL is malformed. Expected postgres://user:password@host:port/database.';
  throw new YangError({ code: 'bad-store', message, hint: 'Percent-encode any punctuation in the password.' });
}
