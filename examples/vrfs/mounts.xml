<!-- What each VRF has: IPv4 routing, which sees the interfaces that are bound to that VRF. -->
<schema-mounts xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-schema-mount"
    xmlns:if="urn:ietf:params:xml:ns:yang:ietf-interfaces"
    xmlns:ni="urn:ietf:params:xml:ns:yang:ietf-network-instance">
  <namespace>
    <prefix>if</prefix>
    <uri>urn:ietf:params:xml:ns:yang:ietf-interfaces</uri>
  </namespace>
  <namespace>
    <prefix>ni</prefix>
    <uri>urn:ietf:params:xml:ns:yang:ietf-network-instance</uri>
  </namespace>
  <mount-point>
    <module>ietf-network-instance</module>
    <label>vrf-root</label>
    <shared-schema>
      <parent-reference>/if:interfaces/if:interface[ni:bind-ni-name = current()/../ni:name]</parent-reference>
    </shared-schema>
  </mount-point>
</schema-mounts>
<yang-library xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-library">
  <module-set>
    <name>vrf</name>
    <module>
      <name>ietf-routing</name>
      <revision>2018-03-13</revision>
      <namespace>urn:ietf:params:xml:ns:yang:ietf-routing</namespace>
    </module>
    <module>
      <name>ietf-ipv4-unicast-routing</name>
      <revision>2018-03-13</revision>
      <namespace>urn:ietf:params:xml:ns:yang:ietf-ipv4-unicast-routing</namespace>
    </module>
    <import-only-module>
      <name>ietf-interfaces</name>
      <revision>2018-02-20</revision>
      <namespace>urn:ietf:params:xml:ns:yang:ietf-interfaces</namespace>
    </import-only-module>
    <import-only-module>
      <name>ietf-inet-types</name>
      <revision>2013-07-15</revision>
      <namespace>urn:ietf:params:xml:ns:yang:ietf-inet-types</namespace>
    </import-only-module>
    <import-only-module>
      <name>ietf-yang-types</name>
      <revision>2013-07-15</revision>
      <namespace>urn:ietf:params:xml:ns:yang:ietf-yang-types</namespace>
    </import-only-module>
  </module-set>
  <content-id>1</content-id>
</yang-library>
<modules-state xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-library">
  <module-set-id>1</module-set-id>
</modules-state>
