"""What the families of nearly collisionless flow draw alike."""

import math

from draw import Draw, State
from gas import Keys
from job import opening, vector, wall
from outlines import Form
from sketch import Frame, Vector

VACUUM: Keys = {"type": "vacuum"}
FASTEST = 12  # speed ratio


def thin_state(draw: Draw, crowding: float, fixed: bool = False, hottest: float = 600) -> State:
    """Kn is 1e3 or more on the longest flight and at the highest density.

    `crowding` is about their product, over the mesh's unit and the state's density. With `fixed`,
    the reference pressure is the state's, as in a stream or a closed domain.
    """
    knudsen = crowding * draw.decades(1e3, 1e6)
    return draw.state(draw.gas(), math.sqrt(math.pi) / 2 / knudsen, fixed, hottest)


def form(draw: Draw, **weights: int) -> Form:
    name = draw.weighted(weights)
    if name in ("extruded", "revolved"):
        return Form(name, "freetet", draw.turn_in_space(), draw.between(0.7, 1.5))
    frame = draw.turn_about_z() if name == "planar" else Frame()
    return Form(name, draw.weighted({"free": 6, "quad": 1}), frame)


def accommodation(draw: Draw, least: float = 0) -> float:
    """Both limits are drawn often."""
    return min(1, max(least, draw.between(least - 0.1, 1.3)))


def some_wall(draw: Draw, state: State, diffuse: float = 1, **more: str | float) -> Keys:
    """At the gas's temperature, or up to twice or half that."""
    T = state.T * (1 if draw.chance(0.5) else draw.decades(0.5, 2))
    return wall(T, accommodation=diffuse, **more)


def reservoir(state: State) -> Keys:
    return opening("far-field", state.p, state.T)


def denser(state: State, boundary: str) -> str:
    """A spoiler."""
    return f"boundary.{boundary}.pressure={1.3 * state.p}"


def speed_ratio(draw: Draw) -> float:
    return min(FASTEST, draw.between(1, FASTEST + 1)) if draw.chance(0.8) else draw.between(0.5, 2)


def heading(draw: Draw, shape: Form, attack: float) -> Vector:
    """At that angle to the outline's x axis; in 3D, towards any side."""
    roll = draw.between(0, 2 * math.pi) if shape.solid else 0
    aside = math.sin(attack)
    return shape.frame(math.cos(attack), aside * math.cos(roll), aside * math.sin(roll))


def stream(speed: float, direction: Vector) -> dict[str, Keys]:
    return {"reference": {"speed": speed, "direction": vector(direction)}}
