# A pattern for a SCPI bench supply. Put in your own model, ratings, accuracy and commands from its manual.
instrument: Bench supply
model: SUPPLY             # what the second field of its *IDN? reply contains
role: supply
ports: [1, 2]
max-voltage: 25 V
max-current: 1 A
min-current-limit: 1 mA
voltage-accuracy: { reading: 0.05 %, offset: 5 mV }
current-accuracy: { reading: 0.1 %, offset: 100 uA }
commands:
  set-voltage: "VOLT {value},(@{port})"
  get-voltage: "VOLT? (@{port})"
  set-limit: "CURR {value},(@{port})"
  get-limit: "CURR? (@{port})"
  turn-on: "OUTP ON,(@{port})"
  turn-off: "OUTP OFF,(@{port})"
  is-on: "OUTP? (@{port})"
  measure-voltage: "MEAS:VOLT? (@{port})"
  measure-current: "MEAS:CURR? (@{port})"
