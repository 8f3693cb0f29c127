"""The instruction set: the base operations of table I and the merged ones of table IV."""

from enum import IntEnum


class Op(IntEnum):
    """The value is the opcode."""

    F = 1
    G = 2
    G0 = 3
    C = 4
    C0 = 5
    P_R1 = 6
    P_01 = 7
    P_RSPC = 8
    P_0SPC = 9
    ML = 10
    Rep = 11
    RepSPC = 12
    Fx2 = 13
    G0x2 = 14
    Cx2 = 15
    Cx3 = 16
    C0x2 = 17
    C0x3 = 18
    G_F = 19
    F_G0 = 20
    F_Rep = 21
    Rep_RepSPC = 22
    Rep_Rate1 = 23
    Rate0_ML = 24

    @property
    def label(self) -> str:
        return self.name.replace("_", "-")


# What each merged operation stands for, in the paper's order of merging (section IV-C).
MERGES = {
    Op.Rep_RepSPC: (Op.F, Op.Rep, Op.G, Op.RepSPC, Op.C),
    Op.Rep_Rate1: (Op.F, Op.Rep, Op.P_R1),
    Op.Rate0_ML: (Op.G0, Op.ML, Op.C0),
    Op.G_F: (Op.G, Op.F),
    Op.F_G0: (Op.F, Op.G0),
    Op.F_Rep: (Op.F, Op.Rep),
    Op.Fx2: (Op.F, Op.F),
    Op.G0x2: (Op.G0, Op.G0),
    Op.Cx3: (Op.C, Op.C, Op.C),
    Op.Cx2: (Op.C, Op.C),
    Op.C0x3: (Op.C0, Op.C0, Op.C0),
    Op.C0x2: (Op.C0, Op.C0),
}
SEARCHES = Op.P_RSPC, Op.P_0SPC
COMBINES = Op.C, Op.C0, Op.Cx2, Op.Cx3, Op.C0x2, Op.C0x3

# The steps of an operation: five that move in the tree, then four that decide a node.
F, G, G0, C, C0, RATE1, SPC, REP, ML = range(1, 10)
_STEPS = {
    Op.F: (F,),
    Op.G: (G,),
    Op.G0: (G0,),
    Op.C: (C,),
    Op.C0: (C0,),
    Op.P_R1: (G, RATE1, C),
    Op.P_01: (G0, RATE1, C0),
    Op.P_RSPC: (G, SPC, C),
    Op.P_0SPC: (G0, SPC, C0),
    Op.ML: (ML,),
    Op.Rep: (REP,),
    Op.RepSPC: (F, REP, G, SPC, C),
}

PES = 16, 32, 64, 128, 256
LEAF_STAGE, REP_STAGE, TOP_STAGE = 2, 4, 10  # The smallest node, the largest Rep, and N=1024.
MAX_INSTRUCTIONS = 1024  # A tree with no special node above its 256 leaves needs 1,021.

# An instruction is 16 bits: the opcode, then for ML which leaves are free and which parity checks.
OP_MASK, FREE_SHIFT, PARITY_SHIFT, RESERVED_SHIFT = 31, 5, 9, 13


def steps(op: Op) -> tuple[int, ...]:
    return tuple(step for part in MERGES.get(op, (op,)) for step in _STEPS[part])


def stages(op: Op, pe: int) -> range:
    """Return the stages at which an operation's largest node may lie."""
    low = pe.bit_length() - 1  # The last stage in the single word.
    if op in (Op.ML, Op.Rep):
        return range(LEAF_STAGE, 1 + (LEAF_STAGE if op == Op.ML else REP_STAGE))
    if op in (Op.RepSPC, Op.Rep_Rate1, Op.Rate0_ML):
        return range(3, 4)
    if op == Op.Rep_RepSPC:
        return range(4, 5)
    if op == Op.F_Rep:
        return range(3, REP_STAGE + 2)
    if op in (Op.Fx2, Op.G0x2, Op.F_G0):
        return range(4, low + 1)
    if op in MERGES:
        return range(LEAF_STAGE + len(MERGES[op]), low + 2)
    return range(3, TOP_STAGE + 1)
