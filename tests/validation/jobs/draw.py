"""What every family draws at random: the gas, its state, the scales, the cells and the axes."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from gas import Gas, Keys, named_gases
from sketch import Frame

Choice = TypeVar("Choice")

# Drawn by the pumped set alone.
RESIDUAL = "hydrogen", "water", "carbon monoxide", "carbon dioxide"
RESIDUAL_GASES = [gas for gas in named_gases() if gas.name in RESIDUAL]
GASES = [gas for gas in named_gases() if gas not in RESIDUAL_GASES]
MOST_STRETCH = 400
HIGHEST_PRESSURE = 1e6  # Pa; the gas is ideal


@dataclass(frozen=True)
class State:
    """The flow's own scales, of which the case's reference scales need tell nothing."""

    gas: Gas
    size: float  # of the mesh's unit, in metres
    delta: float  # on that size
    T: float
    p: float
    reference: Keys

    @property
    def rho(self) -> float:
        return self.p / (self.gas.R * self.T)

    @property
    def mu(self) -> float:
        return self.gas.mu(self.T)

    @property
    def speed(self) -> float:
        return self.gas.speed(self.T)

    def __str__(self) -> str:
        length = float(self.reference["length"]) / self.size
        pressure = float(self.reference["pressure"]) / self.p
        return (
            f"{self.gas}, Kn {math.sqrt(math.pi) / 2 / self.delta:.2g}, size {self.size:.1g} m, "
            f"reference L x{length:.1g} p x{pressure:.1g}"
        )


class Draw:
    """Everything comes from random(), whose sequence no version of Python changes."""

    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed).random

    def chance(self, share: float) -> bool:
        return self.random() < share

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.random()

    def decades(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return low * math.pow(high / low, self.random())

    def one_of(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(len(choices) * self.random())]

    def weighted(self, weights: dict[Choice, int]) -> Choice:
        return self.one_of([choice for choice, weight in weights.items() for _ in range(weight)])

    def sign(self) -> int:
        return self.one_of((-1, 1))

    def stretch(self, least: float = 1) -> float:
        """A cell's long side over its short one. The limit itself is drawn often."""
        return min(MOST_STRETCH, self.decades(min(least, MOST_STRETCH), 2 * MOST_STRETCH))

    def gas(self, monatomic: bool = False, bgk: bool = True) -> Gas:
        gas = self.one_of([gas for gas in GASES if not (monatomic and gas.degrees)])
        if self.chance(0.1):
            mass, viscosity = self.decades(7e-27, 2e-25), self.between(1.2e-5, 3e-5)
            gas = Gas("", "shakhov", mass, viscosity, 300, self.between(0.5, 1))
        return replace(gas, model="bgk") if bgk and not gas.degrees and self.chance(0.2) else gas

    def state(self, gas: Gas, delta: float, closed: bool, hottest: float = 600) -> State:
        """The reference pressure of a closed domain sets its mass, so it is the flow's."""
        T = self.decades(hottest / 4, hottest)
        pressure_times_size = delta * gas.mu(T) * gas.speed(T)
        size = self.decades(max(1e-6, pressure_times_size / HIGHEST_PRESSURE), 3)
        p = pressure_times_size / size
        reference: Keys = {
            "length": size * self.unrelated(),
            "temperature": T,
            "pressure": p if closed else p * self.unrelated(),
        }
        return State(gas, size, delta, T, p, reference)

    def unrelated(self) -> float:
        return 1 if self.chance(0.3) else self.decades(1e-4, 1e4)

    def turn_about_z(self) -> Frame:
        return Frame.about_z(self.between(0, 2 * math.pi))

    def turn_in_space(self) -> Frame:
        tilt = Frame.about_x(math.acos(self.between(-1, 1)))
        return self.turn_about_z().after(tilt).after(self.turn_about_z())

    def swap_axes(self, dimension: int) -> Frame:
        """Quarter turns, which leave a symmetry plane normal to an axis."""
        frame = Frame.about_z(self.one_of(range(4)) * math.pi / 2)
        if dimension == 3:
            frame = Frame.about_x(self.one_of(range(4)) * math.pi / 2).after(frame)
        return frame
