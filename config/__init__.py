import gc

# Files, results and traces are many small objects that outlive a collection. At the default threshold, looking
# through them again and again takes half the time of a trace.
gc.set_threshold(20_000)
