format: 1
include: [polar-dv/testplan.yaml]
entries:
