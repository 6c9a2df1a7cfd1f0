<router xmlns="urn:router">
  <country>no</country>
  <release>1.10</release>
  <port>
    <name>010</name>
    <mtu>1500</mtu>
    <mac>00:11:22:33:44:55</mac>
    <vlan>300</vlan>
    <tunnel/>
  </port>
  <port>
    <name>Zürich</name>
    <mtu>9000</mtu>
    <vlan>7</vlan>
    <peer>010</peer>
  </port>
</router>
