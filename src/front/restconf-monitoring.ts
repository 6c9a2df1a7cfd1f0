export const MONITORING = 'ietf-restconf-monitoring';

/** The nodes of RFC 8040 9.3. The server and the client use it where they do not have the published module. */
export const MONITORING_OUTLINE = `module ${MONITORING} {
  namespace "urn:ietf:params:xml:ns:yang:${MONITORING}";
  prefix rcmon;
  description "An outline by yang-ts. The published module can take its place.";
  revision 2017-01-26;
  container restconf-state {
    config false;
    container capabilities { leaf-list capability { type string; } }
    container streams {
      list stream {
        key name;
        leaf name { type string; }
        leaf description { type string; }
        leaf replay-support { type boolean; default false; }
        leaf replay-log-creation-time { type string; }
        list access { key encoding; leaf encoding { type string; } leaf location { type string; } }
      }
    }
  }
}`;
