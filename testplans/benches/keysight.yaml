# The converter bench again, over HiSLIP and VXI-11, with a sigrok logic analyzer.
bench: Keysight bench
instruments:
  smu:   { driver: keysight-b2900, address: "TCPIP0::smu.lab.example::hislip0::INSTR" }
  awg:   { driver: keysight-33500b, address: "TCPIP0::awg.lab.example::inst0::INSTR" }
  clock: { driver: keysight-33220a, address: "USB0::0x0957::0x0407::MY00000000::0::INSTR" }
  logic: { driver: sigrok, address: fx2lafw, rate: 6 MHz }
  pi:    { driver: pigpio, address: "pi.lab.example:8888" }
wiring:
  vdd: smu.1
  vin: { to: [awg.1, awg.2], through: anti-alias }
  clk: clock.1
  config: { to: pi.spi0, through: shifter }
  sclk: { to: logic.0, through: booster }     # this analyzer switches at 1.4 V
  dout: { to: logic.1, through: booster }
  cs: { to: logic.2, through: booster }
fixtures:
  anti-alias: { kind: low-pass, order: 4, corner: 2 kHz }
  shifter: { kind: level-shifter, follows: vdd }
  booster: { kind: level-shifter, follows: 3.3 V }
setups:
  wideband:
    relays: { pi.gpio17: high }
    wiring:
      vin: [awg.1, awg.2]
