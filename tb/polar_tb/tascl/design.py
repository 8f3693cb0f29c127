"""`polardv design`: the paper's design flow (section III-D), from a code to Ls and zeta."""

from polar_model import error_rate
from polar_model.error_rate import Point
from polar_model.errors import InputError
from polar_model.plain import Config
from polar_model.tascl import sizing
from polar_tb.lab import Lab, chosen_code
from polar_tb.tascl.counts import fast_failures, final

_STEP_DB = 0.2
_FAST_FAILURES = 1000


def main(lab: Lab) -> int:
    args, config = lab.args, chosen_code(lab.args)
    code, stages = config.code, lab.model().stages
    given, segments = args.parameters, config.g // config.e
    if timed := {"INTERVAL", "LATENCY"} & set(given):
        raise InputError(f"{min(timed)} does not apply: the flow chooses it")
    lab.model().configure(code)
    if not code.check.crc.length:
        raise InputError("the code needs a CRC, or D_s never asks for a second try")
    snr = _design_point(lab, config) if args.snr is None else args.snr
    limits = {"snr": snr, "seed": args.seed, "errors": args.errors, "frames": _most_frames(lab)}
    strong = final(lab.pool, error_rate.chunk_errors, stages.strong, config, **limits)
    if not strong.frame_errors:
        raise InputError(f"at {snr:.2f} dB D_l loses too few frames to design for; lower SNR")
    period = stages.strong_period(code)
    print(f"{config} at {snr:.2f} dB: D_l alone has {_rate(strong)}, C_l={period}")

    designs = []
    most = lab.model().zeta if "ZETA" in given else sizing.MAX_ZETA
    for size in [lab.model().fast_list] if "LS" in given else [1, 2]:
        model = lab.model(LS=size)
        fast = final(lab.pool, fast_failures, model, config, **limits | {"errors": _FAST_FAILURES})
        least = max(model.stages.fast_period(code), -(-period // 4) + 1)
        found = sizing.size(least, period, fast.fer, args.loss * strong.fer / segments, most)
        designs.append((found.interval, found.zeta, size))
        print(
            f"  Ls={size}: D_s fails {fast.fer:.3g} of the frames; with zeta={found.zeta} and an "
            f"interval of {found.interval} (beta={period / found.interval:.2f}) the Markov model "
            f"gives a loss of at most {segments * found.overflow / strong.fer:.0%}"
        )

    interval, zeta, size = min(designs)
    model = lab.model(LS=size, ZETA=zeta, INTERVAL=interval)
    same_frames = limits | {"errors": strong.frames + 1, "frames": strong.frames}
    both = final(lab.pool, error_rate.chunk_errors, model, config, **same_frames)
    print(
        f"the faster, on the same frames: {_rate(both)}, a loss of {both.fer / strong.fer - 1:.0%}"
    )
    forks = f" T={given['T']}" if "T" in given else ""
    print(f"L={model.list_size} LS={size} ZETA={zeta} INTERVAL={interval}{forks}")
    return int(both.interval[0] > (1 + args.loss) * strong.fer)  # Beyond chance, the loss is more.


def _design_point(lab: Lab, config: Config) -> float:
    """Step from the code's threshold until D_l's error rate passes the target."""
    args, strong = lab.args, lab.model().stages.strong
    snr = error_rate.threshold(config)
    limits = {"seed": args.seed, "errors": max(args.errors // 2, 1), "frames": _most_frames(lab)}
    points: list[Point] = []
    while (found := error_rate.snr_at(points, args.fer)) is None:
        if len(points) == 50:
            raise InputError(f"D_l does not reach a FER of {args.fer:g} near the code's threshold")
        points.append(final(lab.pool, error_rate.chunk_errors, strong, config, snr=snr, **limits))
        snr += _STEP_DB if points[-1].fer > args.fer else -_STEP_DB
    return round(found, 2)


def _most_frames(lab: Lab) -> float:
    return float(10 * lab.args.errors / lab.args.fer)


def _rate(point: Point) -> str:
    return f"FER {point.fer:.2e} ({point.frame_errors} of {point.frames:,})"
