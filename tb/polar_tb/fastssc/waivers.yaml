format: 1
include: [../waivers.yaml]
waivers: []
