# Read by `npm run mock -- --stateful`.
version: 1
seed: 1
# latency: { min: 20, max: 80 }
