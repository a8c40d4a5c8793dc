"""The units that may be typed, and how people spell them."""

# pint's name, the printed label, and other spellings. Capitals matter only for those in EXACT.
_UNITS = """
in          | in    | inch inches ins "
ft          | ft    | foot feet '
thou        | mil   | mil mils
yd          | yd    | yard yards
m           | m     | metre metres meter meters
cm          | cm    | centimetre centimetres centimeter centimeters
mm          | mm    | millimetre millimetres millimeter millimeters
um          | µm    | μm micron microns micrometre micrometres micrometer micrometers
km          | km    |
litre       | L     | l liter litres liters
N           | N     | newton newtons
daN         | daN   |
kN          | kN    | kilonewton kilonewtons
MN          | MN    |
lbf         | lbf   | lb_f lbsf pound_force
kip         | kip   | kips
kgf         | kgf   | kp
kg          | kg    | kgs kilogram kilograms
g           | g     | gram grams
tonne       | t     | tonnes
lb          | lbm   | lbm lb_m
Pa          | Pa    | pascal pascals
hPa         | hPa   |
kPa         | kPa   | kilopascal kilopascals
MPa         | MPa   | megapascal megapascals
GPa         | GPa   | gigapascal gigapascals
psi         | psi   | psid
ksi         | ksi   | kpsi
Mpsi        | Msi   | msi
bar         | bar   | bars
mbar        | mbar  | millibar
atm         | atm   |
inch_H2O    | inH₂O | inH2O inwc inwg inaq
mm_H2O      | mmH₂O | mmH2O mmwc mmwg
inHg        | inHg  |
mmHg        | mmHg  |
s           | s     | sec second seconds
min         | min   | minute minutes
hr          | h     | h hrs hour hours
day         | day   | days
year        | yr    | yr years
Hz          | Hz    |
J           | J     | joule joules
kJ          | kJ    |
Btu         | Btu   |
kcal_it     | kcal  | kcal
W           | W     | watt watts
kW          | kW    |
MW          | MW    |
degC        | °C    | °C C celsius
degF        | °F    | °F F fahrenheit
degR        | °R    | °R rankine
kelvin      | K     |
K           | K     | °K degK kelvin kelvins delta_K delta_degC delta_C Δ°C ΔC ΔK C°
delta_degF  | °F    | delta_F Δ°F ΔF F°
deg         | °     | ° degree degrees
rad         | rad   | radian radians
mrad        | mrad  |
percent     | %     | % pct
ppm         | ppm   | με microstrain
"""

EXACT = {"MN", "MW", "Mpsi"}
"""Spellings that mean a million times less with a small first letter."""

AMBIGUOUS = {"mPa": "MPa", "mN": "MN or N*m", "mW": "MW or W", "nm": "N*m or mm", "Mm": "mm or m"}
"""Real units that are far more likely to be a slip, with what to write instead."""

COMPOUNDS = {
    "nm": ("N", "m"),
    "nmm": ("N", "mm"),
    "knm": ("kN", "m"),
    "inlb": ("in", "lb"),
    "inlbf": ("in", "lbf"),
    "lbin": ("lb", "in"),
    "lbfin": ("lbf", "in"),
    "ftlb": ("ft", "lb"),
    "ftlbf": ("ft", "lbf"),
    "lbft": ("lb", "ft"),
    "mk": ("m", "K"),
    "mmk": ("mm", "K"),
    "kgk": ("kg", "K"),
}
"""Two units written with nothing between them."""

POUNDS = {"lb", "lbs", "pound", "pounds", "#"}
"""A force or a mass, by what is wanted."""

COUNTED = {"fin", "fins", "cycle", "cycles", "tube", "tubes", "dimensionless"}
"""Words that name what is counted, and add no dimension."""

_ROWS = [[cell.strip() for cell in line.split("|")] for line in _UNITS.strip().splitlines()]

LABELS = {name: label for name, label, _ in _ROWS}

SPELLINGS = {
    spelling.casefold(): name
    for name, _, others in _ROWS
    for spelling in (name, *others.split())
    if spelling not in EXACT
}

BWG_INCHES = dict(
    enumerate(
        (
            *(0.180, 0.165, 0.148, 0.134, 0.120, 0.109, 0.095, 0.083, 0.072, 0.065),
            *(0.058, 0.049, 0.042, 0.035, 0.032, 0.028, 0.025, 0.022, 0.020, 0.018),
        ),
        start=7,
    )
)
"""Birmingham wire gauge."""
