[Version] 2.1
# MHz S RI
[Number of Ports] 1
[Number of Frequencies] 999999999
[Network Data]
1 0 0
