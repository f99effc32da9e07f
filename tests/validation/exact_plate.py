#!/usr/bin/env python3
"""Usage: exact_plate.py SPEED_RATIO DEGREES T_WALL cercignani-lampis NORMAL TANGENTIAL
       exact_plate.py SPEED_RATIO DEGREES T_WALL sentman ENERGY

Prints Cd, Cl and Ch of the windward side of a plate at that angle to a collisionless stream of a
monatomic gas. Cercignani and Lampis's kernel is integrated over the speeds that arrive and leave.
Speeds are in sqrt(2 R T) of the stream, and T_WALL is over its T.
"""

import math
import sys

POINTS = 200
REACH = 6  # thermal speeds


def midpoints(centre: float, width: float) -> list[tuple[float, float]]:
    """Positive speeds about the centre, each with its weight."""
    low = max(0, centre - REACH * width)
    step = (centre + REACH * width - low) / POINTS
    return [(low + (k + 0.5) * step, step) for k in range(POINTS)]


def scaled_bessel(x: float) -> float:
    """I0(x) exp(-x)"""
    if x > 30:
        return (1 + 1 / (8 * x) + 9 / (128 * x * x)) / math.sqrt(2 * math.pi * x)
    total = term = 1.0
    for k in range(1, 60):
        term *= (x / (2 * k)) ** 2
        total += term
    return total * math.exp(-x)


def leaving_moment(arriving: float, share: float, wall: float, power: int) -> float:
    kept, spread = math.sqrt(1 - share) * arriving, share * wall
    return sum(
        weight
        * (2 * c ** (power + 1) / spread)
        * math.exp(-((c - kept) ** 2) / spread)
        * scaled_bessel(2 * c * kept / spread)
        for c, weight in midpoints(kept, math.sqrt(spread))
    )


def loads(ratio: float, angle: float, wall: float, kernel: list[str]) -> tuple[float, ...]:
    normal, along = ratio * math.sin(angle), ratio * math.cos(angle)
    fluxes = [
        (c, weight * c * math.exp(-((c - normal) ** 2)) / math.sqrt(math.pi))
        for c, weight in midpoints(normal, 1)
    ]
    mass = sum(flux for _, flux in fluxes)
    pressure = sum(c * flux for c, flux in fluxes)
    sideways = mass * (along**2 + 1)  # twice the energy along the wall
    energy = sum(c * c * flux for c, flux in fluxes) + sideways
    if kernel[0] == "sentman":
        left = energy + float(kernel[1]) * (2 * wall * mass - energy)
        pressure += math.sqrt(math.pi * left * mass / 8)
        shear = mass * along
    else:
        a_n, sigma = float(kernel[1]), float(kernel[2])
        pressure += sum(flux * leaving_moment(c, a_n, wall, 1) for c, flux in fluxes)
        shear = sigma * mass * along
        left = sum(flux * leaving_moment(c, a_n, wall, 2) for c, flux in fluxes)
        left += sideways + sigma * (2 - sigma) * (mass * wall - sideways)
    drag = pressure * math.sin(angle) + shear * math.cos(angle)
    lift = pressure * math.cos(angle) - shear * math.sin(angle)
    return 2 * drag / ratio**2, 2 * lift / ratio**2, (energy - left) / ratio**3


if __name__ == "__main__":
    if len(sys.argv) < 6:
        sys.exit(__doc__)
    ratio, degrees, wall = map(float, sys.argv[1:4])
    print("Cd,Cl,Ch")
    print(*(f"{x:.7g}" for x in loads(ratio, math.radians(degrees), wall, sys.argv[4:])), sep=",")
