"""The speed targets. Each module measures some of them in throw-away installations; see docs/performance.md."""
