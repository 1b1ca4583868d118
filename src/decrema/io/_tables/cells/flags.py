"""Yes and no, in service and out of it, as people, spreadsheets and databases write them."""

from math import isnan

from decrema.io._tables.cells.column_names import simplified
from decrema.io._text.values import number

# These two mean opposite things: an open valve carries, and an open breaker does not.
OPEN, CLOSED = "open", "closed"

_BLANK = ("", "nan", "na", "n/a", "#n/a", "null", "none", "\\n", "<na>", "nat", "-")
_YES = """true t yes y x wahr ja j vrai oui verdadero si sí sì vero verdadeiro sim waar sant sann
    sand tosi prawda tak pravda igaz doğru истина да 是"""
_NO = """false f no n falsch nein faux non falso não nao onwaar nee falskt usann falsk epätosi fałsz
    nie nepravda hamis yanliş ложь нет 否"""
_IN_SERVICE = """inservice in on up active enabled online energized energised operational operating
    inoperation available inuse existing connected commissioned built normal ok cv inbetrieb ein
    aktiv attivo enservice actif enservicio activo"""
_OUT_OF_SERVICE = """outofservice notinservice oos out off down inactive disabled offline
    deenergized deenergised outofoperation unavailable notinuse disconnected decommissioned
    abandoned retired removed dismantled planned proposed underconstruction outage outaged failed
    tripped ausserbetrieb aus inaktiv inattivo horsservice inactif fueradeservicio inactivo"""
_TRUTHS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_STATES: dict[str, bool | str] = {
    **dict.fromkeys(_IN_SERVICE.split(), True),
    **dict.fromkeys(_OUT_OF_SERVICE.split(), False),
    **dict.fromkeys(("open", "opened", "normallyopen", "offen", "ouvert", "abierto"), OPEN),
    **dict.fromkeys(("closed", "close", "shut", "normallyclosed", "geschlossen", "fermé"), CLOSED),
    "cerrado": CLOSED,
}


def is_blank(text: str) -> bool:
    """Whether the field says that there is no value."""
    return text.casefold() in _BLANK


def truth(text: str) -> bool | None:
    """True or False for a word such as "yes" or "FALSCH", or a number; None for anything else."""
    if not isnan(value := number(text)):
        return value != 0
    return _TRUTHS.get(simplified(text))


def state(text: str) -> bool | str | None:
    """Whether a word such as "offline" means in service; or `OPEN`, `CLOSED`, or None."""
    return _STATES.get(simplified(text))
