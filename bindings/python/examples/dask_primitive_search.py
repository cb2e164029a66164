"""Lists every primitive polynomial of a degree, spread over a Dask cluster.

pip install "dask[distributed]"
python dask_primitive_search.py 2 16                        # on this machine
python dask_primitive_search.py 2 24 --scheduler ADDRESS    # on a cluster whose workers have fffactor
"""

import argparse
from itertools import pairwise
from typing import Any

import distributed
from fffactor import GF, Poly


def cuts(field: GF, degree: int, ranges: int) -> list[Poly | None]:
    """Bounds that divide the monic polynomials of a degree into even ranges. None is an open end."""
    q = field.order
    ranks = (q**degree * index // ranges for index in range(1, ranges))
    bounds = (field.poly_from_values([rank // q**place % q for place in range(degree)] + [1]) for rank in ranks)
    return [None, *bounds, None]


def search_range(field: GF, degree: int, after: Poly | None, up_to: Poly | None) -> list[Poly]:
    """Runs on a worker. The field and the polynomials travel there and back as pickles."""
    return list(field.primitives(degree, after=after, up_to=up_to))


def search(client: Any, field: GF, degree: int, ranges: int = 16) -> list[Poly]:
    """The ranges hold each polynomial once and are in order, so their results need only be joined."""
    futures = [client.submit(search_range, field, degree, *bounds) for bounds in pairwise(cuts(field, degree, ranges))]
    return [poly for found in client.gather(futures) for poly in found]


def main() -> None:
    parser = argparse.ArgumentParser(description="Lists the primitive polynomials of a degree.")
    parser.add_argument("field", type=GF)
    parser.add_argument("degree", type=int)
    parser.add_argument("--scheduler", help="the address of a Dask scheduler; by default, a local cluster starts")
    arguments = parser.parse_args()
    dask: Any = distributed
    cluster = arguments.scheduler or dask.LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None)
    with dask.Client(cluster) as client:
        print(*search(client, arguments.field, arguments.degree), sep="\n")
    if not arguments.scheduler:
        cluster.close()


if __name__ == "__main__":
    main()
