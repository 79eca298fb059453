"""The method that the workshops follow."""

from methods.core.scheme import Method
from methods.schemes.depots.common import niiat_source

FAMILY = "Производственные участки и прочие источники"
WORKSHOPS = Method(FAMILY, niiat_source("автотранспортных предприятий"), order=2)
