"""The fitter beside surpyval: estimates and covariance from arrays, 30 % censored."""

import numpy as np
import surpyval
from timing import medians, report

import fiabdesk

PEERS = {
    "weibull": surpyval.Weibull,
    "lognormal": surpyval.LogNormal,
    "exponential": surpyval.Exponential,
    "normal": surpyval.Normal,
}


def compare(name: str, laws: list[str], n: int, target: int) -> None:
    random = np.random.default_rng(1)
    lives = 1000 * random.weibull(1.5, n)
    # Withdrawals of the same shape censor 3 units in 10 when their scale is in this ratio.
    withdrawals = 1000 * (7 / 3) ** (1 / 1.5) * random.weibull(1.5, n)
    times, failed = np.minimum(lives, withdrawals), lives <= withdrawals
    censored = (~failed).astype(int)

    def ours() -> list[np.ndarray]:
        data = fiabdesk.LifeData.right_censored(times, failed)
        return [fiabdesk.fit(data, law).covariance for law in laws]

    def theirs() -> list[np.ndarray]:
        return [PEERS[law].fit(x=times, c=censored).hess_inv for law in laws]

    for mine, peer in zip(ours(), theirs(), strict=True):
        if mine.shape == (2, 2):  # surpyval gives the exponential's rate, not its mean
            np.testing.assert_allclose(sorted(mine.diagonal()), sorted(peer.diagonal()), rtol=0.01)
    batch = range(max(1, 1000 // n))  # one small fit is too short to time
    totals = medians(lambda: [ours() for _ in batch], lambda: [theirs() for _ in batch], repeats=5)
    our_time, their_time = (total / len(batch) for total in totals)
    report(name, our_time, their_time, f"at least {target}", speedup=True)


if __name__ == "__main__":
    compare("Weibull, n = 50", ["weibull"], 50, target=50)
    compare("Weibull, n = 1,000,000", ["weibull"], 1_000_000, target=20)
    compare("Four laws, n = 100,000", list(PEERS), 100_000, target=15)
