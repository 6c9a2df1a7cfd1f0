import { localNameOf } from '../../base/names';

// The addresses are those that are set aside for documentation.
const IPV4 = '192.0.2.1';
const IPV6 = '2001:db8::1';

/**
 * Values of the well-known typedefs, by the end of their names. The IETF, the IEEE, OpenConfig and the vendors use the
 * same names, each with patterns of its own, so a value is only a candidate until the type has taken it.
 */
const EXAMPLES: readonly (readonly [name: RegExp, values: readonly string[]])[] = [
  [/multicast-group-address$/, ['233.252.0.1', 'ff0e::db8:0:1']],
  [/address-link-local$/, ['169.254.0.1', 'fe80::1']],
  [/address-zoned$/, [`${IPV4}%eth0`, 'fe80::1%eth0']],
  [/address-and-prefix$|prefix-with-host-bits$/, [`${IPV4}/24`, `${IPV6}/64`]],
  [/ip(v[46])?-address(-no-zone|-with-zone)?$/, [IPV4, IPV6]],
  [/ip(v[46])?-prefix$/, ['192.0.2.0/24', '2001:db8::/32']],
  [/dotted-quad$/, [IPV4]],
  [/^host$/, [IPV4, IPV6, 'router.example.com']],
  [/(domain|host)-name$/, ['router.example.com']],
  [/^ur[il]$/, ['https://example.com/a']],
  [/^email-address$/, ['noc@example.com']],
  [/(mac|phys)-addr(ess)?$/, ['00:00:5e:00:53:01', '00-00-5E-00-53-01', '0000.5e00.5301']],
  [/^hex-string(-prefixed)?$/, ['0a:1b:2c', '0a1b2c', '0x0a1b2c']],
  [/^uuid$/, ['123e4567-e89b-42d3-a456-426614174000']],
  [/date-and-time$/, ['2025-01-31T08:30:00Z']],
  [/^date(-no-zone)?$/, ['2025-01-31']],
  [/^time(-no-zone)?$/, ['08:30:00']],
  [/^object-identifier(-128)?$/, ['1.3.6.1.2.1']],
  [/^language-tag$/, ['en-US']],
  [/^yang-identifier$/, ['my-name']],
  [/route-(distinguisher|target|origin)$/, ['0:64496:100', '64496:100', `${IPV6}:100`]],
  [/std-community-type$/, ['64496:100']],
];

/** Values that a typedef of this name, given as `module:name`, is likely to take. */
export function likelyValuesOf(typedef: string): readonly string[] {
  const name = localNameOf(typedef);
  return EXAMPLES.find(([known]) => known.test(name))?.[1] ?? [];
}
