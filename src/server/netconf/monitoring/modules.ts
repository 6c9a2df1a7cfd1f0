// Our renditions of the modules through which a NETCONF server tells of itself. Clients fetch them with get-schema.

import { NAMESPACES } from '../../../netconf/messages';

export const MONITORING = 'ietf-netconf-monitoring';
export const BASE_NOTIFICATIONS = 'ietf-netconf-notifications';
export const BASE_NOTIFICATIONS_NAMESPACE = `urn:ietf:params:xml:ns:yang:${BASE_NOTIFICATIONS}`;
export const STREAMS = 'nc-notifications';

const identities = (base: string, names: string): string =>
  [`identity ${base};`, ...names.split(' ').map((name) => `identity ${name} { base ${base}; }`)].join('\n');
const enumeration = (names: string): string =>
  `type enumeration { ${names.replace(/\S+/g, (name) => `enum ${name};`)} }`;
const counters = (names: string): string =>
  names.replace(/\S+/g, (name) => `leaf ${name} { type yang:zero-based-counter32; }`);

const SESSION_ID = 'type uint32 { range "1..max"; }';

const MONITORING_TEXT = `module ${MONITORING} {
  namespace "${NAMESPACES.monitoring}";
  prefix ncm;
  import ietf-yang-types { prefix yang; }
  import ietf-inet-types { prefix inet; }
  description "The yang-ts rendition of the module of RFC 6022. It has the published nodes, without their descriptions.";
  revision 2010-10-04;
  typedef netconf-datastore-type { ${enumeration('running candidate startup')} }
  ${identities('transport', 'netconf-ssh netconf-soap-over-beep netconf-soap-over-https netconf-beep netconf-tls')}
  ${identities('schema-format', 'xsd yang yin rng rnc')}
  grouping common-counters { ${counters('in-rpcs in-bad-rpcs out-rpc-errors out-notifications')} }
  container netconf-state {
    config false;
    container capabilities { leaf-list capability { type inet:uri; } }
    container datastores {
      list datastore {
        key name;
        leaf name { type netconf-datastore-type; }
        container locks {
          presence "The datastore is locked.";
          grouping lock-info {
            leaf locked-by-session { type uint32; mandatory true; }
            leaf locked-time { type yang:date-and-time; mandatory true; }
          }
          choice lock-type {
            container global-lock { uses lock-info; }
            list partial-lock {
              key lock-id;
              leaf lock-id { type uint32; }
              uses lock-info;
              leaf-list select { type yang:xpath1.0; min-elements 1; }
              leaf-list locked-node { type instance-identifier; }
            }
          }
        }
      }
    }
    container schemas {
      list schema {
        key "identifier version format";
        leaf identifier { type string; }
        leaf version { type string; }
        leaf format { type identityref { base schema-format; } }
        leaf namespace { type inet:uri; mandatory true; }
        leaf-list location { type union { ${enumeration('NETCONF')} type inet:uri; } }
      }
    }
    container sessions {
      list session {
        key session-id;
        leaf session-id { ${SESSION_ID} }
        leaf transport { type identityref { base transport; } mandatory true; }
        leaf username { type string; mandatory true; }
        leaf source-host { type inet:host; }
        leaf login-time { type yang:date-and-time; mandatory true; }
        uses common-counters;
      }
    }
    container statistics {
      leaf netconf-start-time { type yang:date-and-time; }
      ${counters('in-bad-hellos in-sessions dropped-sessions')}
      uses common-counters;
    }
  }
  rpc get-schema {
    input {
      leaf identifier { type string; mandatory true; }
      leaf version { type string; }
      leaf format { type identityref { base schema-format; } }
    }
    output { anyxml data; }
  }
}`;

const BASE_NOTIFICATIONS_TEXT = `module ${BASE_NOTIFICATIONS} {
  namespace "${BASE_NOTIFICATIONS_NAMESPACE}";
  prefix ncn;
  import ietf-inet-types { prefix inet; }
  description
    "The yang-ts rendition of the module of RFC 6470. It has the published nodes, without their descriptions and conditions.
     It spells out the types of ietf-netconf, and the target of an edit may be in modules that the reader lacks.";
  revision 2012-02-06;
  grouping common-session-parms {
    leaf username { type string; mandatory true; }
    leaf session-id { type uint32; mandatory true; }
    leaf source-host { type inet:ip-address; }
  }
  grouping changed-by-parms {
    container changed-by {
      choice server-or-user {
        mandatory true;
        leaf server { type empty; }
        case by-user { uses common-session-parms; }
      }
    }
  }
  notification netconf-config-change {
    uses changed-by-parms;
    leaf datastore { ${enumeration('running startup')} default running; }
    list edit {
      leaf target { type union { type instance-identifier { require-instance false; } type string; } }
      leaf operation { ${enumeration('merge replace create delete remove')} }
    }
  }
  notification netconf-capability-change {
    uses changed-by-parms;
    leaf-list added-capability { type inet:uri; }
    leaf-list deleted-capability { type inet:uri; }
    leaf-list modified-capability { type inet:uri; }
  }
  notification netconf-session-start { uses common-session-parms; }
  notification netconf-session-end {
    uses common-session-parms;
    leaf killed-by { ${SESSION_ID} }
    leaf termination-reason { ${enumeration('closed killed dropped timeout bad-hello other')} mandatory true; }
  }
  notification netconf-confirmed-commit {
    leaf username { type string; }
    leaf session-id { type uint32; }
    leaf source-host { type inet:ip-address; }
    leaf confirm-event { ${enumeration('start cancel timeout extend complete')} mandatory true; }
    leaf timeout { type uint32; units seconds; }
  }
}`;

const STREAMS_TEXT = `module ${STREAMS} {
  namespace "urn:ietf:params:xml:ns:netmod:notification";
  prefix manageEvent;
  description "The list of event streams of RFC 5277 3.2.5, which that RFC defines in XML Schema, as yang-ts fills it.";
  container netconf {
    config false;
    container streams {
      list stream {
        key name;
        leaf name { type string; }
        leaf description { type string; }
        leaf replaySupport { type boolean; }
      }
    }
  }
}`;

export const OWN_SOURCES = {
  [MONITORING]: MONITORING_TEXT,
  [BASE_NOTIFICATIONS]: BASE_NOTIFICATIONS_TEXT,
  [STREAMS]: STREAMS_TEXT,
};
