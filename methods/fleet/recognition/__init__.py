"""What a vehicle's name tells: its make, model, type and size. All of this knowledge is model-labelled."""
