"""The materials that a mechanism's parts can be made of."""

from dataclasses import dataclass

from mechsyn._checks import choice


@dataclass(frozen=True)
class Material:
    """Handbook values at room temperature: `density` in kg/m^3, Young's `modulus` in Pa."""

    density: float
    modulus: float


MATERIALS = {
    "Steel": Material(7850.0, 205e9),
    "Stainless steel": Material(8000.0, 193e9),
    "Cast iron": Material(7200.0, 110e9),
    "Aluminum": Material(2700.0, 68.9e9),
    "Titanium": Material(4430.0, 114e9),
    "Brass": Material(8500.0, 100e9),
    "Carbon fiber": Material(1550.0, 70e9),
    "Acetal": Material(1410.0, 2.9e9),
    "Acrylic": Material(1190.0, 3.2e9),
    "Nylon": Material(1140.0, 2.8e9),
    "ABS": Material(1050.0, 2.2e9),
    "PETG": Material(1270.0, 2.0e9),
    "PLA": Material(1240.0, 3.5e9),
    "Plywood": Material(680.0, 9e9),
}


def material(name: str) -> Material:
    """The material of this name, which is a choice of a mechanism's `Material` property."""
    return MATERIALS[choice(name, MATERIALS, "material")]
