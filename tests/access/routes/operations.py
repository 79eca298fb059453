from tests.access.policies import PUBLIC, Route


def routes(world):
    return [Route("GET", "health", PUBLIC)]
