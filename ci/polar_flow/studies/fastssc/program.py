"""A code's program, one instruction a line."""

from polar_model.fastssc import operations as ops
from polar_model.fastssc import timing
from polar_model.fastssc.model import FastSsc
from polar_model.fastssc.operations import MERGES, Op
from polar_model.fastssc.program import OP, POSITION, STAGE, ml_leaves
from polar_model.nr.plain import Config


def run(model: FastSsc, config: Config) -> None:
    code = config.code
    words, program = model.instructions(code).tolist(), model.program(code)
    cycles = timing.schedule(program, code.n, model.pe)
    print(f"{'#':>4}  word  {'operation':15}{'leaves':12}{'ends':>5}  stands for")
    for index, (word, row, end) in enumerate(zip(words, program.rows, cycles.ends, strict=True)):
        op, first, size = Op(row[OP]), row[POSITION], 1 << row[STAGE]
        name = f"{op.label} {ml_leaves(word)}" if ops.ML in ops.steps(op) else op.label
        parts = " ".join(part.label for part in MERGES.get(op, ()))
        span = f"{first}..{first + size - 1}"
        print(f"{index:4}  {word:04x}  {name:15}{span:12}{end:5}  {parts}".rstrip())
    print(f"{config} at Pe={model.pe}: {len(words)} instructions, {cycles.total} cycles")
