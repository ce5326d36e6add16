# A pattern for a temperature chamber. Put in your own model, range and commands from its manual.
instrument: Temperature chamber
model: CHAMBER
role: chamber
min-temperature: -40 °C
max-temperature: 125 °C
degrees-per-minute: 3     # for its emulator
commands:
  setup: ["UNIT:TEMP C"]
  set-temperature: "SOUR:TEMP {value}"
  get-temperature: "SOUR:TEMP?"
  turn-on: OUTP ON
  turn-off: OUTP OFF
  is-on: OUTP?
  measure-temperature: MEAS:TEMP?
