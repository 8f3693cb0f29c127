"""The paper's design flow (section III-D), from a code to Ls and zeta."""

from functools import partial

from polar_flow.studies.context import StudyContext
from polar_flow.studies.tascl.counts import fast_failures, final
from polar_model.decoding import error_rate
from polar_model.decoding.error_rate import Point, chunk_errors
from polar_model.errors import InputError
from polar_model.nr.plain import Config
from polar_model.tascl import sizing

_STEP_DB = 0.2
_FAST_FAILURES = 1000


def run(
    context: StudyContext, config: Config, fer: float, loss: float, snr: float | None, seed: int
) -> bool:
    pool, errors, frames = context.pool, context.errors, 10 * context.errors / fer
    code, stages = config.code, context.model().stages
    given, segments = context.dut.chosen, config.g // config.e
    if timed := {"INTERVAL", "LATENCY"} & set(given):
        raise InputError(f"{min(timed)} does not apply: this study chooses it")
    context.model().configure(code)
    if not code.check.crc.length:
        raise InputError(
            "the code needs a CRC, because only a failed CRC sends a frame to the strong decoder"
        )
    snr = _design_point(context, config, fer, seed, frames) if snr is None else snr
    strong = final(pool, partial(chunk_errors, stages.strong, config), snr, seed, errors, frames)
    if not strong.frame_errors:
        raise InputError(
            f"at {snr:.2f} dB the strong decoder (D_l) has too few frame errors to measure; "
            "lower SNR"
        )
    period = stages.strong_period(code)
    print(f"{config} at {snr:.2f} dB: D_l alone has {_rate(strong)}, C_l={period}")

    designs = []
    most = context.model().zeta if "ZETA" in given else sizing.MAX_ZETA
    for size in [context.model().fast_list] if "LS" in given else [1, 2]:
        model = context.model(LS=size)
        fast = final(pool, partial(fast_failures, model, config), snr, seed, _FAST_FAILURES, frames)
        least = max(model.stages.fast_period(code), -(-period // 4) + 1)
        found = sizing.size(least, period, fast.fer, loss * strong.fer / segments, most)
        designs.append((found.interval, found.zeta, size))
        print(
            f"  Ls={size}: D_s fails {fast.fer:.3g} of the frames; with zeta={found.zeta} and an "
            f"interval of {found.interval} (beta={period / found.interval:.2f}) the Markov model "
            f"gives a loss of at most {segments * found.overflow / strong.fer:.0%}"
        )

    interval, zeta, size = min(designs)
    model = context.model(LS=size, ZETA=zeta, INTERVAL=interval)
    task = partial(chunk_errors, model, config)
    both = final(pool, task, snr, seed, errors=strong.frames + 1, frames=strong.frames)
    lost = both.fer / strong.fer - 1
    print(f"the faster, on the same frames: {_rate(both)}, a loss of {lost:.0%}")
    forks = f" T={given['T']}" if "T" in given else ""
    print(f"L={model.list_size} LS={size} ZETA={zeta} INTERVAL={interval}{forks}")
    return both.interval[0] <= (1 + loss) * strong.fer  # Else the loss is more, beyond chance.


def _design_point(
    context: StudyContext, config: Config, fer: float, seed: int, frames: float
) -> float:
    """Step from the code's threshold until D_l's error rate passes the target."""
    task = partial(chunk_errors, context.model().stages.strong, config)
    snr, errors = error_rate.threshold(config), max(context.errors // 2, 1)
    points: list[Point] = []
    while (found := error_rate.snr_at(points, fer)) is None:
        if len(points) == 50:
            raise InputError(
                f"the strong decoder (D_l) does not reach a FER of {fer:g} near the code's "
                "threshold; give SNR"
            )
        points.append(final(context.pool, task, snr, seed, errors, frames))
        snr += _STEP_DB if points[-1].fer > fer else -_STEP_DB
    return round(found, 2)


def _rate(point: Point) -> str:
    return f"FER {point.fer:.2e} ({point.frame_errors} of {point.frames:,})"
