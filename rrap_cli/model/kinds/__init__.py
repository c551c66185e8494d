"""The kinds of subsystem. A kind owns its physics, and everything else asks it. To add one, list it here."""

from rrap_cli.model.kinds.base import Filled, Kind, Regime
from rrap_cli.model.kinds.chained import Chained
from rrap_cli.model.kinds.independent import LongRun, Mission
from rrap_cli.model.kinds.tested import ProofTested
from rrap_cli.model.parts import Subsystem

__all__ = ["Filled", "Kind", "Regime", "kind_of"]

KINDS: tuple[type[Kind], ...] = (ProofTested, Chained, LongRun, Mission)
"""A subsystem is of the first that applies."""


def kind_of(subsystem: Subsystem, regime: Regime) -> Kind:
    return next(kind for kind in KINDS if kind.applies(subsystem, regime))(subsystem, regime)
