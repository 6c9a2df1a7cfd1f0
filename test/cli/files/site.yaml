router:router:
  country: no
  release: 1.10
  port:
    - name: 010
      mtu: 1500
      mac: 00:11:22:33:44:55
      vlan: 300
      tunnel:
    - name: Zürich
      mtu: 9000
      vlan: 7
      peer: 010
