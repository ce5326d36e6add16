# The converter bench again, run from a Raspberry Pi with its own lines, a serial port and raw sockets.
bench: Raspberry Pi bench
instruments:
  smu:   { driver: keithley-2400, address: "ASRL/dev/ttyUSB0::INSTR", serial: { baud: 9600, terminator: cr } }
  awg:   { driver: rigol-dg1000z, address: "TCPIP::awg.lab.example::5555::SOCKET" }
  clock: { driver: rigol-dg1000z, address: "TCPIP::clock.lab.example::INSTR" }
  logic: { driver: sigrok, address: fx2lafw, rate: 8 MHz }
  pi:    { driver: linux-gpio, address: local }
wiring:
  vdd: smu.1
  vin: { to: [awg.1, awg.2], through: anti-alias }
  clk: clock.1
  config: { to: pi.spi0, through: shifter }
  sclk: { to: logic.0, through: booster }
  dout: { to: logic.1, through: booster }
  cs: { to: logic.2, through: booster }
fixtures:
  booster: { kind: level-shifter, follows: 3.3 V }
  anti-alias: { kind: low-pass, order: 4, corner: 2 kHz }
  shifter: { kind: level-shifter, follows: vdd }
setups:
  wideband:
    relays: { pi.gpio17: high }
    wiring:
      vin: [awg.1, awg.2]
