format: 1
kind: slurm
jobs: 2
cores: 4
memory: 8GB
walltime: '02:00:00'
queue: night
