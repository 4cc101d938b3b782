[Version] 2.1
# MHz S RI
[Colour] red
