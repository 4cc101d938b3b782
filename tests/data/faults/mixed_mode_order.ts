[Version] 2.1
# MHz S RI
[Number of Ports] 2
[Mixed-Mode Order] D1,2 C1,3
[Network Data]
1 0 0 0 0 0 0 0 0
