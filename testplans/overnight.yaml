plan: PG-ADC overnight
description: >-
  Every gain at both rates and five supplies, each left to settle for minutes, with a control point every half hour
  to show whether the die or the bench drifts.
chip: chips/pg-adc.yaml
bench: benches/converter.yaml
conditions: { vdd: 1.2 V, gain: 1, rate: 90 kS/s }
retries: 5          # after a fault of the bench, with 2, 4, 8, 16 and 32 s between
on-error: stop      # compliance or a dropped supply ends the night, safely

steps:
  - name: control
    description: The same point throughout the night.
    measure: tone
    every: 30 min
    frequency: 1.4 kHz
    level: -0.2 dBFS
    settle: 1 min
    limits:
      enob: { min: 7.3 }

  - name: dynamic
    measure: tone
    frequency: 1.4 kHz
    level: -0.2 dBFS
    settle: 3 min
    sweep:
      vdd: { from: 1.0 V, to: 1.4 V, step: 0.1 V }
      rate: [27 kS/s, 90 kS/s]
      gain: 1..8
    limits:
      enob: { min: 7.3 }

  - name: linearity
    measure: linearity
    precision: 0.05 LSB
    settle: 5 min
    sweep:
      vdd: [1.0 V, 1.2 V, 1.4 V]
      gain: [1, 2, 4, 8]
    limits:
      inl_min: { min: -1 LSB }
      inl_max: { max: 1 LSB }
      missing_codes: { max: 0 }

  - name: noise
    measure: noise
    samples: 65536
    settle: 5 min
    sweep:
      rate: [27 kS/s, 90 kS/s]
      gain: 1..8
    limits:
      noise_rms: { max: 1.5 mVrms / gain }

  - name: power
    measure: power
    nplc: 25
    readings: 600
    settle: 2 min
    sweep:
      vdd: { from: 1.0 V, to: 1.4 V, step: 0.05 V }
      rate: [27 kS/s, 90 kS/s]

  - name: efficiency
    derive:
      fom_walden: walden(power.power, dynamic.enob, rate)
