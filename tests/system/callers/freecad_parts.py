"""Run by FreeCAD: saves a document of clamps, whose dimensions come from a sketch."""

import FreeCAD as App
import Part
import Sketcher

document = App.newDocument()
sketch = document.addObject("Sketcher::SketchObject", "Sketch")
sketch.addGeometry(Part.LineSegment(App.Vector(0, 0), App.Vector(5, 5)))
sketch.addGeometry(Part.Circle(App.Vector(), App.Vector(0, 0, 1), 2))
for name, constraint in {
    "Ramp": Sketcher.Constraint("Angle", 0, App.Units.Quantity("42.125 deg")),
    "Shank": Sketcher.Constraint("Diameter", 1, App.Units.Quantity("0.138 in")),
}.items():
    sketch.renameConstraint(sketch.addConstraint(constraint), name)


def clamp(label, **properties):
    part = document.addObject("Part::Box", label)
    for name, (kind, value) in properties.items():
        part.addProperty(f"App::Property{kind}", name, "Clampforce")
        if str(value).startswith("="):
            part.setExpression(name, value[1:])
        else:
            setattr(part, name, value)


LOCK = {
    "model": ("String", "wedgelock"),
    "units": ("String", "us"),
    "screw_diameter": ("Length", "=Sketch.Constraints.Shank"),
    "pitch": ("Length", "0.03125 in"),
    "ramp_angle": ("Angle", "=Sketch.Constraints.Ramp"),
    "ramps": ("Integer", 4),
    "friction": ("Float", 0.3),
    "scatter": ("Percent", 30),
    "grade": ("String", "A4-80"),
    "retention__mass": ("String", "0.7 kg"),
    "retention__friction": ("Float", 0.2),
    "retention__acceleration": ("Acceleration", "392.266 m/s^2"),
}
SCREW = {"model": ("String", "screw"), "thread": ("String", "M8"), "grade": ("String", "8.8")}
clamp("Holds", **LOCK)
clamp("Slips", **LOCK | {"retention__mass": ("String", "1,8 kg")})
clamp("Brass", **SCREW | {"thread": ("String", "M8 brass")})
clamp("Misspelled", **LOCK | {"wall_fricton": ("Float", 0.1)})
clamp("Unitless", **LOCK | {"retention__mass": ("Quantity", 0.7)})
base = document.addObject("Part::Box", "Base")
clamp("Broken", **LOCK | {"pitch": ("Length", "=Base.Length / 12")})
clamp("Bolt", **SCREW, required_force=("Force", "5 kN"))
document.recompute()
base.Width = 0
document.saveAs("clamps.FCStd")
