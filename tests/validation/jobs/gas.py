"""The gas, in SI units. The named ones have the constants of share/gases.ini."""

import configparser
import math
from dataclasses import dataclass
from pathlib import Path

SHARE = Path(__file__).resolve().parents[3] / "share"
BOLTZMANN = 1.380649e-23

Keys = dict[str, str | float]


@dataclass(frozen=True)
class Gas:
    name: str  # empty for a gas that the case file gives by its numbers
    model: str
    mass: float
    viscosity: float
    viscosity_temperature: float
    omega: float
    degrees: float = 0  # of rotation
    eucken_translation: float = 2.5
    eucken_rotation: float = 1

    @property
    def R(self) -> float:
        return BOLTZMANN / self.mass

    @property
    def cp(self) -> float:
        return (5 + self.degrees) / 2 * self.R

    @property
    def gamma(self) -> float:
        return (5 + self.degrees) / (3 + self.degrees)

    @property
    def prandtl_translation(self) -> float:
        """The share of the translational heat flux that a collision takes."""
        return 1 if self.model == "bgk" else 5 / (3 * self.eucken_translation)

    def mu(self, T: float) -> float:
        return self.viscosity * math.pow(T / self.viscosity_temperature, self.omega)

    def kappa(self, T: float) -> float:
        factors = 5 / self.prandtl_translation + self.degrees * self.eucken_rotation
        return self.mu(T) * self.R * factors / 2

    def speed(self, T: float) -> float:
        """The most probable speed of a molecule."""
        return math.sqrt(2 * self.R * T)

    def free_path(self, p: float, T: float) -> float:
        """The length that delta counts, and the unit of slip and jump."""
        return self.mu(T) * self.speed(T) / p

    def keys(self) -> Keys:
        numbers = ("mass", "viscosity", "viscosity_temperature", "omega")
        keys: Keys = {"name": self.name} if self.name else {k: getattr(self, k) for k in numbers}
        return keys if self.model == "shakhov" else keys | {"model": self.model}

    def __str__(self) -> str:
        name = self.name or f"gas of omega {self.omega:.2f}"
        return name if self.model == "shakhov" else f"{name} ({self.model})"


def named_gases() -> list[Gas]:
    table = configparser.ConfigParser(inline_comment_prefixes="#")
    table.read(SHARE / "gases.ini", encoding="utf-8")
    return [
        Gas(
            name,
            "shakhov",
            float(table[name]["mass"]),
            float(table[name]["viscosity"]),
            float(table[name]["viscosity_temperature"]),
            float(table[name]["omega"]),
            float(table[name].get("rotational_degrees", "0")),
            float(table[name].get("eucken_translation", "2.5")),
            float(table[name].get("eucken_rotation", "1")),
        )
        for name in sorted(table.sections())
    ]
