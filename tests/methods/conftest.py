from tests.methods.example import add_example

__all__ = ["add_example"]
