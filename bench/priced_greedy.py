"""Plain greedy under a budget and a number of seeds, at many prices on cost, on samples of its own.

It shares no code with seedwise, so it shows whether the seeds under both limits are as good as simple means give.
"""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

SAMPLES = 300_000
# In samples for a whole budget, as shares of those that the best single node is in.
PRICES = [0, 0.1, 0.2, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4, 5.6, 8]


def samples_by_node(pairs: Sequence[tuple[int, int]], nodes: int) -> list[set[int]]:
    """For each node, the reverse-reachable sets that hold it, under IC with weighted cascade."""
    sources = defaultdict(list)
    for source, target in pairs:
        sources[target].append(source)
    draw = random.Random(1)
    holding: list[set[int]] = [set() for _ in range(nodes)]
    for sample in range(SAMPLES):
        queue = [sample % nodes]
        holding[queue[0]].add(sample)
        for node in queue:
            chance = 1 / max(len(sources[node]), 1)
            for source in [each for each in sources[node] if draw.random() < chance]:
                if sample not in holding[source]:
                    holding[source].add(sample)
                    queue.append(source)
    return holding


def greedy_sets(holding: Sequence[set[int]], costs: Sequence[float], k: int, budget: float) -> Iterator[list[int]]:
    """One set for each price: it takes the affordable node with the most gain less price, k times."""
    unit = max(map(len, holding)) / budget
    for price in PRICES:
        seeds, covered, left = list[int](), set[int](), budget
        gains = {node: len(holding[node]) for node in range(len(costs))}
        while len(seeds) < k and (gains := {node: gain for node, gain in gains.items() if costs[node] <= left}):
            worth = {node: gain - price * unit * costs[node] for node, gain in gains.items()}
            best = max(worth, key=worth.__getitem__)
            if (gain := len(holding[best] - covered)) < gains[best]:
                gains[best] = gain
                continue
            seeds.append(best)
            covered |= holding[best]
            left -= costs[best]
            del gains[best]
        yield seeds
