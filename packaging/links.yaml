
# Where equipment connects. M3UA has no authentication, and an HLR hands vectors to whoever asks: on
# any address but loopback, add "allow" with the addresses of your equipment.
links:
  lab: {listen: "tcp://127.0.0.1:2905"}
