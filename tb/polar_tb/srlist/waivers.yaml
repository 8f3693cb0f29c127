format: 1
waivers: []
