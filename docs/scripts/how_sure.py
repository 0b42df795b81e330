"""How sure is the payback? Size a plant, rank what matters to it, and sample those inputs."""

from heliosize.studies import sensitivity, uncertainty

print(sensitivity("delicias", ["costs.fuel", "costs.collector", "collector.fr_ta"]).headline)

inputs = {
    "costs.fuel": "lognormal(16.9 /GJ, 0.25)",
    "costs.collector": "triangular(550, 630, 800)",
    "collector.fr_ta": "normal(1 x, 0.03 x)",
}
print(uncertainty("delicias", inputs, samples=100).headline)
