format: 1
include: [polar-dv/proofs.yaml, polar-dv/port_proofs.yaml, polar-dv/leaves_proofs.yaml,
  polar-dv/fifo_proofs.yaml, polar-dv/sorter_proofs.yaml]
proofs:
