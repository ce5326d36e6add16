plan: PG-ADC characterization
description: >-
  The converter experiments of Rodríguez-Pérez, Delgado-Restituto and Medeiro, "A 515 nW, 0-18 dB Programmable Gain
  Analog-to-Digital Converter for In-Channel Neural Recording Interfaces". Targets are the paper's figures.
chip: chips/pg-adc.yaml
bench: benches/converter.yaml
conditions: { vdd: 1.2 V, gain: 1, rate: 90 kS/s }
settle: 10 ms

steps:
  - name: dynamic
    description: ENOB against gain, at both rates (figures 12 and 13, table III).
    measure: tone
    frequency: 1.4 kHz
    level: -0.2 dBFS
    samples: 16384
    sweep:
      gain: 1..8
      rate: [27 kS/s, 90 kS/s]
    limits:
      enob: { min: 7.3 }
      thd: { max: -55 dB }
    targets:
      sinad:
        - { when: { rate: 27 kS/s }, near: 47.51 dB, within: 0.7 dB }
        - { when: { rate: 90 kS/s }, near: 47.27 dB, within: 0.7 dB }
      sfdr:
        - { when: { rate: 27 kS/s }, near: 62.53 dB, within: 3 dB }
        - { when: { rate: 90 kS/s }, near: 62.50 dB, within: 3 dB }
    reference:
      enob: { within: 0.3 }

  - name: gain
    description: >-
      One tone at every gain (figure 11). The paper's 150 mVpp is exactly the range at a gain of 8,
      where a generator's 1% would clip it.
    measure: tone
    frequency: 1.4 kHz
    level: 145 mVpp
    samples: 4096
    sweep:
      gain: 1..8
    limits:
      gain: { near: db(gain), within: 0.3 dB }

  - name: linearity
    description: Static linearity, by both kinds of histogram (figure 14).
    measure: linearity
    sweep:
      method: [ramp, sine]
    limits:
      dnl_min: { min: -1 LSB }
      dnl_max: { max: 1 LSB }
      inl_min: { min: -1 LSB }
      inl_max: { max: 1 LSB }
      missing_codes: { max: 0 }
    targets:
      dnl_min: { min: -0.6 LSB }
      dnl_max: { max: 0.6 LSB }
      inl_min: { min: -0.6 LSB }
      inl_max: { max: 0.6 LSB }

  - name: noise
    description: Noise in the middle of the range, and near its end, where the reference's adds to it.
    measure: noise
    sweep:
      position: [50 %, 90 %]
    limits:
      noise_rms: { max: 1.5 mVrms }

  - name: power
    description: Power against supply, at both rates (table III).
    measure: power
    sweep:
      rate: [27 kS/s, 90 kS/s]
      vdd: { from: 1.0 V, to: 1.4 V, step: 0.1 V }
    limits:
      power:
        - { when: { rate: 27 kS/s }, max: 600 nW * (vdd / 1.2 V)^2 }
        - { when: { rate: 90 kS/s }, max: 1.7 uW * (vdd / 1.2 V)^2 }
    targets:
      power:
        - { when: { rate: 27 kS/s, vdd: 1.2 V }, near: 515 nW, within: 5 % }
        - { when: { rate: 90 kS/s, vdd: 1.2 V }, near: 1.52 uW, within: 5 % }

  - name: efficiency
    description: Figures of merit at the nominal supply. The gain does not change the power, so they are taken where both were measured.
    derive:
      fom_walden: walden(power.power, dynamic.enob, rate)
      fom_schreier: schreier(dynamic.sinad, rate / 2, power.power)
    targets:
      fom_walden:
        - { when: { rate: 27 kS/s }, near: 98.31 fJ, within: 10 % }
        - { when: { rate: 90 kS/s }, near: 89.49 fJ, within: 10 % }

  - name: nyquist
    description: A tone close to the Nyquist frequency, at both rates (figure 13).
    measure: tone
    setup: wideband
    frequency: 0.49 * rate
    level: -0.2 dBFS
    sweep:
      rate: [27 kS/s, 90 kS/s]
    limits:
      enob: { min: 7.3 }
    targets:
      sinad: { min: 47 dB }

  - name: frequency
    description: ENOB against input frequency, for several supplies (figure 15).
    measure: tone
    setup: wideband
    level: -0.2 dBFS
    samples: 8192
    sweep:
      vdd: [1.0 V, 1.2 V, 1.4 V]
      frequency: { from: 200 Hz, to: 43 kHz, points: 6, scale: log }
    limits:
      enob: { min: 7.3 }
