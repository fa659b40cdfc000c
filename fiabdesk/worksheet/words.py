"""The words that people put in headers and cells, in English and French."""

import re
import unicodedata


def fold(text: str) -> str:
    """Without case, accents or stray spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def mentions(header: str, words: frozenset[str]) -> bool:
    """Whether a header such as "Durée (h)" or "isFailed" holds one of `words`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    found = re.findall(r"[^\W\d_]+", fold(spaced))
    return any(word in words or word.removesuffix("s") in words for word in found)


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split(", "))


MISSING_CELLS = _set(", *, na, n/a, #n/a, nan, null")

FAILURE_MARKS = _set("f, fail, failed, failure, d, defaillance, defaillant, defaillante, panne")
SUSPENSION_MARKS = _set(
    "s, c, suspended, suspension, censored, censure, censuree, suspendu, suspendue, running, "
    "en service"
)
YES = _set("1, yes, y, oui, o, true, vrai")
NO = _set("0, no, n, non, false, faux")

# Marks written on the number itself, as in 1750+ or 1500d.
FAILURE_SUFFIXES = _set("d, f")
SUSPENSION_SUFFIXES = _set("+, c, s")

FAILURE_HEADERS = _set(
    "fail, failed, failure, event, defaillant, defaillante, defaillance, panne, evenement"
)
SUSPENSION_HEADERS = _set("censored, censuree, suspended, suspension, suspendu, suspendue, running")
NEGATIONS = _set("not, non, no, pas, sans, uncensored")
STATUS_HEADERS = (
    _set("status, statut, state, etat, censor, censoring, censure, cens")
    | FAILURE_HEADERS
    | SUSPENSION_HEADERS
)
COUNT_HEADERS = _set("count, freq, frequency, frequence, effectif, quantity, quantite, qty, ni")
PERCENT_HEADERS = _set("percent, percentage, pct, pourcentage, pourcent")
START_HEADERS = _set("start, from, lower, debut")
END_HEADERS = _set("end, upper, fin")
REPAIR_HEADERS = _set("downtime, stop, repair, ttr, mttr, arret, reparation, cost, cout")
ASSET_HEADERS = _set(
    "asset, equipment, equipement, machine, tag, repere, materiel, unit, engine, system, systeme, "
    "serial, vehicle, vehicule, id, pump, pompe"
)
CAUSE_HEADERS = _set(
    "cause, motif, mode, reason, raison, nature, type, event, evenement, intervention"
)
FAMILY_HEADERS = _set("family, famille, model, modele, class, classe")
RESTORED_HEADERS = _set(
    "restored, restart, restarted, repaired, remise, redemarrage, retour, end, fin"
)
METER_HEADERS = _set("meter, compteur, odometer, reading, releve, km, mileage, kilometrage")
PREVENTIVE_CAUSES = _set(
    "preventive, preventif, pm, planned, planifie, planifiee, scheduled, systematique, overhaul, "
    "revision, inspection, graissage, lubrication, greasing"
)
TOTAL_LABELS = _set("total, totaux, sum, somme, mean, average, moyenne")

UNITS = _set(
    "h, hr, hrs, hour, hours, heure, heures, j, jour, jours, d, day, days, s, sec, ms, min, mn, "
    "minute, minutes, week, weeks, semaine, semaines, month, months, mois, y, yr, year, years, "
    "an, ans, km, m, mi, miles, c, cy, cycle, cycles, kcycles, tours, rev, %, €, $"
)
TIME_HEADERS = _set(
    "tbf, ttf, mtbf, time, temps, duration, duree, life, lives, lifetime, vie, age, hour, heure, "
    "day, jour, minute, month, mois, km, mile, cycle, kilocycle, t, ti"
)
_HOURS = {
    word: hours
    for hours, spellings in {
        1 / 3600: "s, sec, second, seconds, seconde, secondes",
        1 / 60: "min, mn, minute, minutes",
        1.0: "h, hr, hrs, hour, hours, heure, heures",
        24.0: "j, jour, jours, d, day, days",
        168.0: "week, weeks, semaine, semaines",
        730.0: "month, months, mois",
        1000.0: "kh",
        8760.0: "y, yr, year, years, an, ans, annee, annees",
    }.items()
    for word in _set(spellings)
}
KNOWN_HEADERS = (
    TIME_HEADERS | STATUS_HEADERS | COUNT_HEADERS | _set("date, start, end, debut, fin, rate, taux")
)


def unit_named(header: str) -> str:
    """The unit in “MTBF (kh)” or in “Stop in minutes”; empty if there is none."""
    if bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]", header):
        return bracketed[1].strip()
    last = header.split()[-1] if header.split()[1:] else ""
    return last if fold(last) in _HOURS or fold(last) in UNITS else ""


def conversion(unit: str, into: str) -> float | None:
    """How many of `into` make one `unit`: 1 if either is unnamed, and None if no one can say."""
    unit, into = fold(unit), fold(into)
    if unit == into or not (unit and into):
        return 1.0
    return _HOURS[unit] / _HOURS[into] if {unit, into} <= _HOURS.keys() else None
