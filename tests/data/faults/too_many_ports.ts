[Version] 2.1
# MHz S RI
[Number of Ports] 100000
