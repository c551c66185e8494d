# Problem P1 of the paper: eq. 11 to 13 and Table 1. docs/paper.md gives the evidence for each inferred value.
format: 1
name: p1
title: Series system
source: Kanagaraj and Jawahar (2011)
structure: series
defaults:
  cost: tillman             # unit price: alpha * (-mission_time / ln r)^beta
  beta: 1.5
  mission_time: 1000
  min_reliability: 1.0e-6   # the paper allows any r in (0, 1)
  max_reliability: 0.999999
subsystems:                 # Table 1; v is its column headed w v^2
  - {name: 1, alpha: 2.330e-5, v: 1, w: 7}
  - {name: 2, alpha: 1.450e-5, v: 2, w: 8}
  - {name: 3, alpha: 0.541e-5, v: 3, w: 8}
  - {name: 4, alpha: 8.050e-5, v: 4, w: 6}
  - {name: 5, alpha: 1.950e-5, v: 2, w: 9}
resources:
  volume:                   # g1
    use: v * x^2
    limit: 110
  cost:                     # g2, the procurement cost
    use: cost * (x + exp(x/4))
    limit: 175
  weight:                   # g3
    use: w * x * exp(x/4)
    limit: 200
cases:
  reliability: {maximize: reliability}
  cost:
    minimize: cost
    target: 0.93            # inferred: it reproduces the printed design
    ignore_limits: [cost]
    inferred: [target]
  tco: &tco                 # reproduces the paper's numbers
    minimize: tco
    target: 0.93            # inferred: the cost case's target
    ignore_limits: [cost]
    design_life: 1          # inferred: only the product with downtime_cost can be recovered, from P1
    downtime_cost: 5000
    replacement_factor: 0   # inferred: the printed figures hold no replacement cost
    replacement: subsystem
    inferred: [target, design_life, downtime_cost, replacement_factor]
  tco-replacement:          # the model as the paper writes it
    <<: *tco
    replacement_factor: 1.5 # inferred: the middle of the paper's range of 1 to 2
comparison:
  reference: tco
  reference_design: TCO based
  criteria: {OI: reliability, RC: cost, RW: weight, RP: volume, RTCO: tco}   # as the paper's text defines them
# As printed, misprints included: `rrap audit` finds them. Numbers in square brackets are the paper's references.
published:
  - name: Hikita et al. [15]
    x: [3, 2, 2, 3, 3]
    r: [0.777143, 0.867514, 0.896696, 0.717739, 0.793889]
    printed:
      Table 4: {reliability: 0.931363, mpi: 49.4, slack: {volume: 27, cost: 0.00000, weight: 7.518918}}
      Table 8: {tco: 518.2, reliability: 0.9313630, slack: {volume: 27, cost: 0.000000, weight: 7.518918}}
      Table 9: {OI: 0.9313630 (10), RC: 0.005322074 (10), RW: 0.01122124 (14), RP: 0.004838725 (13), RTCO: 0.001797 (8)}
  # Tables 8 and 9 list the same figures as LMBB (Kuo et al. [26]).
  - name: Kuo et al. [13]
    x: [3, 2, 2, 3, 3]
    r: [0.77960, 0.80065, 0.90227, 0.71044, 0.85947]
    printed:
      Table 4: {reliability: 0.92975, mpi: 50.5, slack: {volume: 27, cost: 0.000010, weight: 10.57248}}
      Table 8: {tco: 526.2, reliability: 0.9297500, slack: {volume: 27, cost: 0.000001, weight: 10.57200}}
      Table 9: {OI: 0.9297500 (13), RC: 0.005312857 (12), RW: 0.01120181 (17), RP: 0.004908197 (3), RTCO: 0.001767 (11)}
  - name: Xu et al. [14]
    x: [3, 2, 2, 3, 3]
    r: [0.77939, 0.87183, 0.90288, 0.71139, 0.78779]
    printed:
      Table 4: {reliability: 0.931677, mpi: 49.1, slack: {volume: 27, cost: 0.013773, weight: 7.518918}}
      Table 8: {tco: 516.6, reliability: 0.9316700, slack: {volume: 27, cost: 0.014000, weight: 7.519000}}
      Table 9: {OI: 0.9316700 (6), RC: 0.005324255 (4), RW: 0.01122494 (10), RP: 0.004840322 (8), RTCO: 0.001803 (4)}
  - name: Hsieh et al. [19]
    x: [3, 2, 2, 3, 3]
    r: [0.779427, 0.869482, 0.902674, 0.714038, 0.786896]
    printed:
      Table 4: {reliability: 0.931578, mpi: 49.1, slack: {volume: 27, cost: 0.121454, weight: 7.518918}}
      Table 8: {tco: 517.0, reliability: 0.9315780, slack: {volume: 27, cost: 0.121454, weight: 7.518918}}
      Table 9: {OI: 0.9315780 (7), RC: 0.005327000 (3), RW: 0.01122383 (11), RP: 0.004839842 (9), RTCO: 0.001802 (5)}
  - name: Chen [18]
    x: [3, 2, 2, 3, 3]
    r: [0.779266, 0.872513, 0.902634, 0.710648, 0.788406]
    printed:
      Table 4: {reliability: 0.931678, mpi: 49.1, slack: {volume: 27, cost: 0.001559, weight: 7.518918}}
      Table 8: {tco: 516.6, reliability: 0.9316780, slack: {volume: 27, cost: 0.001559, weight: 7.518918}}
      Table 9: {OI: 0.9316780 (4), RC: 0.005323922 (7), RW: 0.01122504 (8), RP: 0.004840361 (6), RTCO: 0.001803 (4)}
  - name: Chen [20]
    x: [3, 2, 2, 3, 3]
    r: [0.779435, 0.871805, 0.902824, 0.711503, 0.787720]
    printed:
      Table 4: {reliability: 0.931682, mpi: 49.11, slack: {volume: 27, cost: 0.625102, weight: 7.518918}}
      Table 8: {tco: 516.6, reliability: 0.9316820, slack: {volume: 27, cost: 0.625102, weight: 7.518918}}
      Table 9: {OI: 0.9316820 (3), RC: 0.005323899 (2), RW: 0.01122509 (6), RP: 0.004840384 (4), RTCO: 0.001804 (3)}
  - name: R based
    x: [3, 2, 2, 3, 3]
    r: [0.7793989, 0.8718370, 0.9028854, 0.7114025, 0.7877995]
    printed:
      Table 4: {reliability: 0.9316824, mpi: 49.1, slack: {volume: 27, cost: -0.000008, weight: 7.518918}}
      Table 8: {tco: 516.0, reliability: 0.9316824, slack: {volume: 27, cost: -0.000008, weight: 7.518918}}
      Table 9: {OI: 0.9316824 (2), RC: 0.005342982 (8), RW: 0.01122508 (7), RP: 0.004840382 (5), RTCO: 0.001806 (2)}
  - name: C based
    case: cost
    x: [3, 2, 2, 3, 3]
    r: [0.7774428, 0.8703728, 0.9017688, 0.7088759, 0.7859155]
    printed:
      Table 4: {reliability: 0.9300001, mpi: 50.3, slack: {volume: 27, cost: 2.80809, weight: 7.518918}}
      Table 8: {tco: 522.2, reliability: 0.9300001, slack: {volume: 27, cost: 2.808090, weight: 7.518918}}
      Table 9: {OI: 0.9300001 (12), RC: 0.005400951 (1), RW: 0.01120482 (16), RP: 0.004831644 (15), RTCO: 0.001781 (10)}
  - name: TCO based
    case: tco
    x: [3, 2, 2, 3, 3]
    r: [0.8270626, 0.9063120, 0.9291183, 0.7732283, 0.8336877]
    printed:
      Table 4: {reliability: 0.9652388, slack: {volume: 27, cost: -96.65, weight: 7.518918}}
      Table 8: {tco: 445.5, reliability: 0.9652388, slack: {volume: 27, cost: -96.65000, weight: 7.518918}}
      Table 9: {OI: 0.9652388 (1), RC: 0.003553244 (21), RW: 0.01162938 (3), RP: 0.005014720 (2), RTCO: 0.002167 (1)}
  # These rows of Tables 8 and 9 come without a design. Pairs of methods are named by their authors' initials:
  # H-J Hooke and Jeeves, K-I Kohda and Inoue, A-G-M (the paper cites Tillman et al.), S-V Sharma and Venkateswaran,
  # G-A-G Gopal et al., N-N Nakagawa and Nakashima.
  - name: Gen and Yun [21]
    printed:
      Table 8: {tco: 516.6, reliability: 0.9316760, slack: {volume: 27, cost: 0.003352, weight: 7.518918}}
      Table 9: {OI: 0.9316760 (5), RC: 0.005323965 (6), RW: 0.01122501 (9), RP: 0.004840351 (7), RTCO: 0.001803 (4)}
  - name: Kim and Bae [22]
    printed:
      Table 8: {tco: 517.6, reliability: 0.9314600, slack: {volume: 27, cost: 0.053194, weight: 7.518918}}
      Table 9: {OI: 0.9314600 (8), RC: 0.005324247 (5), RW: 0.01122241 (12), RP: 0.004839229 (10), RTCO: 0.001799 (6)}
  - name: Liu [23]
    printed:
      Table 8: {tco: 518.0, reliability: 0.9313940, slack: {volume: 27, cost: 0.004704, weight: 7.518918}}
      Table 9: {OI: 0.9313940 (9), RC: 0.005322394 (9), RW: 0.01122161 (13), RP: 0.004838886 (12), RTCO: 0.001798 (7)}
  - name: H-J and K-I
    printed:
      Table 8: {tco: 519.9, reliability: 0.9310200, slack: {volume: 27, cost: 0.047000, weight: 7.519000}}
      Table 9: {OI: 0.9310200 (11), RC: 0.005321544 (11), RW: 0.01121711 (15), RP: 0.004836945 (14), RTCO: 0.001791 (9)}
  - name: H-J and A-G-M
    printed:
      Table 8: {tco: 600.3, reliability: 0.9149400, slack: {volume: 28, cost: 0.033730, weight: 1.411800}}
      Table 9: {OI: 0.9149400 (14), RC: 0.005229236 (13), RW: 0.01115780 (18), RP: 0.004607222 (19), RTCO: 0.001524 (12)}
  - name: H-J and S-V
    printed:
      Table 8: {tco: 621.6, reliability: 0.9106800, slack: {volume: 32, cost: 0.014000, weight: 1.412000}}
      Table 9: {OI: 0.9106800 (15), RC: 0.005204302 (14), RW: 0.01167538 (2), RP: 0.004585776 (21), RTCO: 0.001465 (13)}
  - name: H-J and G-A-G
    printed:
      Table 8: {tco: 621.6, reliability: 0.9106800, slack: {volume: 32, cost: 0.014000, weight: 1.412000}}
      Table 9: {OI: 0.9106800 (15), RC: 0.005204302 (15), RW: 0.01167538 (2), RP: 0.004585776 (22), RTCO: 0.001465 (13)}
  - name: G-A-G and G-A-G
    printed:
      Table 8: {tco: 652.7, reliability: 0.9044600, slack: {volume: 32, cost: 0.025000, weight: 4.465000}}
      Table 9: {OI: 0.9044600 (16), RC: 0.005169081 (16), RW: 0.01159564 (4), RP: 0.004625566 (17), RTCO: 0.001386 (14)}
  - name: G-A-G and N-N
    printed:
      Table 8: {tco: 656.2, reliability: 0.9037600, slack: {volume: 27, cost: 0.020000, weight: 7.519000}}
      Table 9: {OI: 0.9037600 (17), RC: 0.005164933 (17), RW: 0.01088867 (19), RP: 0.004695321 (16), RTCO: 0.001377 (15)}
  - name: G-A-G and K-I
    printed:
      Table 8: {tco: 656.3, reliability: 0.9037300, slack: {volume: 27, cost: 0.004000, weight: 4.465000}}
      Table 9: {OI: 0.9037300 (18), RC: 0.005164289 (18), RW: 0.01088831 (20), RP: 0.004621832 (18), RTCO: 0.001377 (15)}
  - name: H-J and N-N
    printed:
      Table 8: {tco: 683.5, reliability: 0.8982900, slack: {volume: 47, cost: 0.036000, weight: 25.84600}}
      Table 9: {OI: 0.8982900 (19), RC: 0.005134142 (19), RW: 0.01425857 (1), RP: 0.005158021 (1), RTCO: 0.001314 (16)}
  - name: G-A-G and S-V
    printed:
      Table 8: {tco: 683.9, reliability: 0.8982100, slack: {volume: 32, cost: 0.013000, weight: 4.465000}}
      Table 9: {OI: 0.8982100 (20), RC: 0.005133010 (20), RW: 0.01151551 (5), RP: 0.004593602 (20), RTCO: 0.001313 (17)}
