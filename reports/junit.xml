<?xml version="1.0" encoding="utf-8"?>
<testsuites name="Implicit methods for equation-free analysis, recomputed" tests="109" failures="0" errors="0">
  <testsuite name="Implicit methods for equation-free analysis, recomputed" tests="109" failures="0" errors="0">
    <testcase name="theorem.davis_skodje" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>On the Davis-Skodje system the implicit stepper's error decays exponentially in t_skip, at the rate g - 1 = 9.
confirmed: 9.069 ± 0.083; claimed 9 ± 0.5
The rate is 9.0686 ± 0.082, from 9 of 9 points.</system-out>
    </testcase>
    <testcase name="theorem.davis_skodje.control" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Control, which the same check must refute: the explicit scheme's error decays at that rate too.
refuted, as on record: -0.7 ± 2.3; claimed 9 ± 0.5
Its error grows from 0.10 to 0.53. The paper says so too; this claim is here to show that the check can fail.</system-out>
    </testcase>
    <testcase name="method.explicit.no_convergence" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The explicit scheme does not converge: five times the healing leaves its error no smaller.
confirmed: 5.116971… ± 1.8e-15; claimed at least 1</system-out>
    </testcase>
    <testcase name="method.explicit.false_fixed_point" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The explicit scheme can have a stable fixed point where the slow flow has no equilibrium.
confirmed: 1.5369227 ± 4.9e-06; claimed at least 0.1</system-out>
    </testcase>
    <testcase name="theorem.random_systems" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The stepper's error decays at the rate K0 on every random system. The quantity is the worst case's rate over K0.
confirmed: 0.999 ± 0.025; claimed 1 ± 0.1
The worst case is new Recipe(Slow: 3, Fast: 2, Oscillates: true, Gap: 0.25, Epsilon: 0.001, Nonlinearity: 0.4, Seed: 746470).</system-out>
    </testcase>
    <testcase name="theorem.step" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Where the error oscillates, its envelope decays at the rate K0.
confirmed: 1.0051 ± 0.0017; claimed 1 ± 0.1
The rate is 1.0051 ± 0.0017, from 8 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-12 is left out.</system-out>
    </testcase>
    <testcase name="theorem.first_derivative" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The error of the stepper's first derivative decays at the rate K0.
confirmed: 0.998 ± 0.012; claimed 1 ± 0.1
The rate is 0.99813 ± 0.011, from 30 of 33 points; the floor near 1e-09 is left out.</system-out>
    </testcase>
    <testcase name="theorem.second_derivative" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The error of its second derivative decays at the rate K0.
confirmed: 0.999 ± 0.015; claimed 1 ± 0.1
The rate is 0.99899 ± 0.015, from 26 of 33 points; the floor near 1e-08 is left out.</system-out>
    </testcase>
    <testcase name="theorem.uniform" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>One bound C exp(-K t_skip) serves as epsilon shrinks a thousandfold, while epsilon (t_skip + delta) stays bounded.
confirmed: 1.027532… ± 6.0e-10; claimed at most 2</system-out>
    </testcase>
    <testcase name="theorem.equilibrium" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The error of a healed equilibrium decays at the rate K0.
confirmed: 0.9998 ± 0.0023; claimed 1 ± 0.1
The rate is 0.99984 ± 0.0023, from 8 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-12 is left out.</system-out>
    </testcase>
    <testcase name="theorem.multipliers" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>So does the error of the generalised eigenproblem's multipliers.
confirmed: 1.0028 ± 0.0032; claimed 1 ± 0.1
The rate is 1.0028 ± 0.0032, from 5 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-09 is left out.</system-out>
    </testcase>
    <testcase name="method.composition" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The steps compose: m steps of delta/m make one of delta, up to a difference that decays at the rate K0.
confirmed: 1.0050 ± 0.0017; claimed 1 ± 0.1
The rate is 1.005 ± 0.0017, from 8 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-12 is left out.</system-out>
    </testcase>
    <testcase name="method.lifting.steps" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Healed steps do not depend on the lifting, even if restrict(lift(x)) is not x: their difference decays at the rate K0.
confirmed: 0.9999 ± 0.0014; claimed 1 ± 0.1
The rate is 0.99991 ± 0.0014, from 8 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-12 is left out.</system-out>
    </testcase>
    <testcase name="method.lifting.equilibria" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Nor do healed equilibria depend on the lifting.
confirmed: 1.0000 ± 0.0013; claimed 1 ± 0.1
The rate is 1 ± 0.0012, from 8 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-12 is left out.</system-out>
    </testcase>
    <testcase name="method.lifting.multipliers" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Nor do their multipliers.
confirmed: 1.003 ± 0.014; claimed 1 ± 0.1
The rate is 1.0027 ± 0.013, from 5 of 45 points; the error oscillates, so these are the peaks of its envelope; the floor near 1e-09 is left out.</system-out>
    </testcase>
    <testcase name="method.projective.order" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Projective Euler is of first order.
confirmed: 1.009 ± 0.013; claimed 1 ± 0.1
The rate is 1.0093 ± 0.013, from 4 of 5 points.</system-out>
    </testcase>
    <testcase name="method.projective.backward" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>It runs backward at the same order, although the full system would grow like exp(1e6 t) that way.
confirmed: 0.982 ± 0.027; claimed 1 ± 0.1
The rate is 0.98171 ± 0.027, from 4 of 5 points.</system-out>
    </testcase>
    <testcase name="method.projective.long_steps" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Its steps can be far longer than a burst: with steps of 200 (t_skip + delta), the error after one slow time is below 0.01.
confirmed: 0.002058501… ± 1.9e-11; claimed at most 0.01</system-out>
    </testcase>
    <testcase name="method.projective.higher_order" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Other schemes apply to the implicit coarse ODE too: that of Dormand and Prince keeps its order 5.
confirmed: 5.09 ± 0.20; claimed 5 ± 0.5
The rate is 5.0921 ± 0.19, from 5 of 5 points.</system-out>
    </testcase>
    <testcase name="method.matching" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Matching the restriction lands within exp(-K t_skip) of the slow manifold, where K is the fast rate x + kappa = 2.
confirmed: 2.0014 ± 0.0015; claimed 2 ± 0.1
The rate is 2.0014 ± 0.0014, from 8 of 8 points.</system-out>
    </testcase>
    <testcase name="method.constrained_runs.m0" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Constrained runs with m = 0 reach only the order 1 in epsilon.
confirmed: 1.0021 ± 0.0051; claimed 1 ± 0.25
The rate is 1.0021 ± 0.0051, from 5 of 5 points.</system-out>
    </testcase>
    <testcase name="method.constrained_runs.m1" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Constrained runs with m = 1 reach only the order 2 in epsilon.
confirmed: 1.991 ± 0.015; claimed 2 ± 0.25
The rate is 1.9914 ± 0.015, from 4 of 5 points.</system-out>
    </testcase>
    <testcase name="method.constrained_runs.m2" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Constrained runs with m = 2 reach only the order 3 in epsilon.
confirmed: 3.020 ± 0.033; claimed 3 ± 0.25
The rate is 3.02 ± 0.032, from 4 of 5 points.</system-out>
    </testcase>
    <testcase name="method.constrained_runs.beaten" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Matching beats them: at epsilon = 0.0025 it lands at least a hundred times closer than m = 2.
confirmed: 1e-05 ± 0.00022; claimed at most 0.01</system-out>
    </testcase>
    <testcase name="method.diagnostics.sound" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>For a sound lifting and restriction, dP/dx stays far from singular.
confirmed: 1.078326… ± 1.3e-10; claimed at least 0.001</system-out>
    </testcase>
    <testcase name="method.diagnostics.fibre" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Its least singular value shows a lifting that runs along a fibre.
confirmed: 3.27109e-06 ± 1.3e-10; claimed at most 0.001</system-out>
    </testcase>
    <testcase name="method.diagnostics.blind" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>It shows a restriction that is blind to a slow direction.
confirmed: 1.5030e-07 ± 1.3e-10; claimed at most 0.001</system-out>
    </testcase>
    <testcase name="method.diagnostics.surplus" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>It shows that there are too many coarse variables.
confirmed: 3.51008e-06 ± 1.9e-10; claimed at most 0.001</system-out>
    </testcase>
    <testcase name="method.healing.condition" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The condition of dP/dx grows with t_skip, here like exp(0.29 t_skip), from the difference of the slow rates.
confirmed: -0.28995 ± 0.00042; claimed -0.29 ± 0.01
The rate is -0.28995 ± 0.00042, from 15 of 15 points.</system-out>
    </testcase>
    <testcase name="method.healing.best" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>So there is a best t_skip: with noise, the shortest and the longest tried are both at least ten times worse.
confirmed: 1300 ± 930; claimed at least 10</system-out>
    </testcase>
    <testcase name="method.healing.suggested" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The healing time suggested from dP/dx gives an error within ten times the least.
confirmed: 1.00 ± 0.75; claimed at most 10
It suggests t_skip = 24; the best tried is 24.</system-out>
    </testcase>
    <testcase name="method.ensemble.order" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>An ensemble of S runs is accurate to 1/sqrt(S).
confirmed: -0.492 ± 0.051; claimed -0.5 ± 0.1
The rate is -0.49192 ± 0.05, from 7 of 7 points.</system-out>
    </testcase>
    <testcase name="method.ensemble.standard_error" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The standard error that it states is the true one.
confirmed: 0.998 ± 0.015; claimed 1 ± 0.05</system-out>
    </testcase>
    <testcase name="velocity.inflection" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The optimal velocity has its inflection at h = 1.2.
confirmed: 1.20000000000 ± 1.1e-10; claimed 1.2 ± 1e-08</system-out>
    </testcase>
    <testcase name="velocity.limit" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>On an open road V / v0 tends to 1 + tanh h.
confirmed: 1.8336546070… ± 1.0e-13; claimed 1.833654607 ± 1e-08</system-out>
    </testcase>
    <testcase name="regime.free.remaining" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>At v0 = 0.87 the ripple decays towards free flow: little of sigma remains at t = 5e4.
confirmed: 0.01256105… ± 1.5e-11; claimed at most 0.1</system-out>
    </testcase>
    <testcase name="regime.jam.count" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>At v0 = 0.91 the same ripple grows into a single jam.
confirmed: 1; claimed 1</system-out>
    </testcase>
    <testcase name="regime.jam.distance" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>That jam settles to a travelling wave: at t = 5e4 it has the wave's sigma.
confirmed: -2.3e-10 ± 5.2e-10; claimed 0 ± 1e-08</system-out>
    </testcase>
    <testcase name="regime.jam.velocity" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The jam moves against the traffic.
confirmed: -0.2729777… ± 2.0e-10; claimed at most 0</system-out>
    </testcase>
    <testcase name="regime.jam.oscillation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>On the settled jam sigma oscillates, but by less than the solver's tolerance of 1e-8.
confirmed: 1.6340e-10 ± 1.1e-13; claimed 1e-13 to 1e-08</system-out>
    </testcase>
    <testcase name="separation.fast_drop" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Most of what noise of 0.5 adds to sigma is gone by t = 10.
confirmed: 0.703 ± 0.078; claimed at least 0.5</system-out>
    </testcase>
    <testcase name="separation.one_jam_early" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>By t = 10 the traffic has relaxed to a single jam.
refuted, as on record: 0 ± 0.13; claimed at least 0.5
Only the short waves have died: at t = 10 the runs have 3.9 separate stretches of short headways on average, and not until t = 300 do half of them have one. The authors trace these slow long waves themselves in section 6.2, and no conclusion rests on the first impression.</system-out>
    </testcase>
    <testcase name="separation.one_jam_late" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>By t = 1000 the traffic is back to a single jam.
confirmed: 0.88 ± 0.18; claimed at least 0.5
Whether that jam is more pronounced than the first, as in the paper's run, depends on the noise: it is in 39 of 64 runs.</system-out>
    </testcase>
    <testcase name="separation.apparent_orders" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>In this experiment sigma drifts about four orders of magnitude more slowly than it first falls.
confirmed: 3.217 ± 0.025; claimed 4 ± 1
On average sigma falls by 0.120 up to t = 10, and without noise it drifts by 0.0073 up to t = 1000. This compares the slow rate with the fastest ones; the theorem needs the slowest of the fast ones, which floquet.epsilon gives.</system-out>
    </testcase>
    <testcase name="uniform.onset.v0" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The uniform flow changes its stability at v0 = 0.887.
confirmed: 0.886925 ± 7.5e-05; claimed 0.887 ± 0.0005</system-out>
    </testcase>
    <testcase name="backward.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Backward Euler steps of -5000 at v0 = 0.884 lead from the stable jam to the unstable one.
confirmed: 0.00034898 ± 2.3e-07; claimed 0 ± 0.001</system-out>
    </testcase>
    <testcase name="branch.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The equation-free branch agrees with direct continuation of the full system.
confirmed: 3.84e-05 ± 6.5e-06; claimed at most 0.0001</system-out>
    </testcase>
    <testcase name="branch.least_sigma" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The branch can be followed round the fold and down to nearly uniform flow.
confirmed: 0.008; claimed at most 0.01</system-out>
    </testcase>
    <testcase name="branch.wrong_stability" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>From sigma = 0.03 up, the jam is stable above the fold and unstable below.
confirmed: 0; claimed 0</system-out>
    </testcase>
    <testcase name="fold.v0" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The method finds a fold at about v0 = 0.88.
confirmed: 0.879991 ± 4.9e-05; claimed 0.88 ± 0.01</system-out>
    </testcase>
    <testcase name="fold.sigma" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The method finds the fold at about sigma = 0.125.
refuted, as on record: 0.12302 ± 0.00050; claimed 0.125 ± 0.001
The method itself puts it at 0.1230, as the full system does. The printed value is a little high, and no conclusion of the paper rests on it.</system-out>
    </testcase>
    <testcase name="fold.v0.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>In v0, the method's fold is that of the full system.
confirmed: 2.398e-05 ± 3.3e-07; claimed 0 ± 0.0001</system-out>
    </testcase>
    <testcase name="fold.sigma.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>In sigma, the method's fold is that of the full system.
confirmed: -1.95e-05 ± 1.1e-06; claimed 0 ± 0.001</system-out>
    </testcase>
    <testcase name="direct.fold.v0" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The branch of jams folds at about v0 = 0.88.
confirmed: 0.8799665… ± 2.8e-11; claimed 0.88 ± 0.01</system-out>
    </testcase>
    <testcase name="direct.fold.sigma" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>That fold lies at about sigma = 0.125.
refuted, as on record: 0.1230391… ± 2.0e-09; claimed 0.125 ± 0.001
The fold is at v0 = 0.8799665, sigma = 0.12304. The branch is so flat there that at the paper's sigma = 0.125, v0 is higher by only 3.5e-6. The authors call their value approximate and say 0.12 in section 6.2; no conclusion rests on the third digit.</system-out>
    </testcase>
    <testcase name="direct.fold.near" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>That fold lies near sigma = 0.12.
confirmed: 0.1230391… ± 2.0e-09; claimed 0.12 ± 0.01
The fold is at v0 = 0.8799665, sigma = 0.12304. The branch is so flat there that at the paper's sigma = 0.125, v0 is higher by only 3.5e-6. The authors call their value approximate and say 0.12 in section 6.2; no conclusion rests on the third digit.</system-out>
    </testcase>
    <testcase name="direct.fold.exponent" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Stability changes at the fold: the slow Floquet exponent is zero there.
confirmed: 0 ± 8.2e-12; claimed 0 ± 1e-08</system-out>
    </testcase>
    <testcase name="direct.large_jam.exponent" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Above the fold the jams are stable, up to v0 = 0.91.
confirmed: -8.4704937e-06 ± 9.5e-12; claimed at most 0</system-out>
    </testcase>
    <testcase name="direct.small_jam.exponent" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Below the fold the jam stays unstable all the way to the Hopf point.
refuted, as on record: -3.073126e-08 ± 1.1e-13; claimed at least 0
The Hopf bifurcation at v0 = 0.88688498 is supercritical. Small jams are stable up to a second fold at v0 = 0.88689094, sigma = 0.0054872, and unstable only from there to the main fold. The stable stretch is 6.0e-6 wide in v0 and its exponent no lower than about -3e-8, far below what the paper's bursts resolve. The authors say that they cannot decide the criticality, and their cusp implies a second fold at smaller h. No conclusion rests on it.</system-out>
    </testcase>
    <testcase name="direct.onset" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The branch meets uniform flow at the first Hopf point of the formula.
confirmed: 0 ± 1.1e-13; claimed 0 ± 1e-08</system-out>
    </testcase>
    <testcase name="direct.profile.overtones" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Near sigma = 0 the profile is harmonic: at 0.001, overtones hold little of its variance.
confirmed: 0.0006353667… ± 1.1e-13; claimed at most 0.01
That needs a very small jam: overtones hold 5% of the variance at sigma = 0.01, and 36% at 0.05.</system-out>
    </testcase>
    <testcase name="direct.profile.plateau" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The stable jam at v0 = 0.91 has a flat plateau: many cars are close to the least headway.
confirmed: 0.61633 ± 0.00067; claimed at least 0.29</system-out>
    </testcase>
    <testcase name="lifting.unhealed.error" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The unhealed branches depend visibly on p.
confirmed: 0.0004724 ± 1.8e-06; claimed at least 0.0003535533906</system-out>
    </testcase>
    <testcase name="lifting.best_p" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The unhealed branches' error is least at p = 1.005.
refuted, as on record: 1.00745 ± 0.00056; claimed 1.005 ± 0.0005
It is least at p = 1.0075. The paper does not list the values of p that it tried, and 1.005 may well be the best of them. No conclusion rests on the value.</system-out>
    </testcase>
    <testcase name="lifting.healed.error" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The healed branches all fit the direct simulation.
confirmed: 5.3e-06 ± 1.8e-06; claimed at most 3.535533906e-05</system-out>
    </testcase>
    <testcase name="lifting.difference" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Varying p varies the lifting: its states are not just those of p = 1 under other names.
refuted, as on record: 0 ± 1.0e-15; claimed at least 1e-08
The lifting with bias p of sigma is the plain lifting of p sigma. So the healed branches coincide by construction, and would at any healing time. The figure rightly shows that unhealed values mislead; it does not test the theorem.</system-out>
    </testcase>
    <testcase name="lifting.uniform_speed.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The branch does not depend on the lifting: not if all cars start at one speed.
confirmed: 4.29e-05 ± 4.9e-06; claimed at most 0.0001</system-out>
    </testcase>
    <testcase name="lifting.sine.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The branch does not depend on the lifting: not if the headways start as a sine wave.
refuted, as on record: 0.00925135 ± 1.9e-07; claimed at most 0.0001
The spectral gap is too small for the paper's healing time to mend a wrong profile. The theorem is not at fault, and the paper's own results stand, since its lifting renews the profile as it goes.</system-out>
    </testcase>
    <testcase name="lifting.sine.gain" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Longer healing reduces what a poor lifting does.
confirmed: 15.471 ± 0.028; claimed at least 2</system-out>
    </testcase>
    <testcase name="healing.spread" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The branches for t_skip from 10 to 2000 differ very little.
confirmed: 6.31e-05 ± 6.6e-06; claimed at most 0.0003</system-out>
    </testcase>
    <testcase name="healing.folds" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Each of the five shows the fold near sigma = 0.12 by a change of sign in its Jacobian.
confirmed: 5; claimed 5</system-out>
    </testcase>
    <testcase name="healing.jacobian.size" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Below the fold, dF/dsigma is of the order 1e-4.
confirmed: 0.0001332242 ± 7.3e-09; claimed 3.16227766e-05 to 0.000316227766</system-out>
    </testcase>
    <testcase name="healing.jacobian.change" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Near the Hopf point, dF/dsigma does not settle as t_skip grows.
confirmed: 0.669 ± 0.022; claimed at least 0.25
For t_skip = 1000 and 2000 it even changes sign there, which gives a fold and a stable stretch that the full system has only below sigma = 0.0055.</system-out>
    </testcase>
    <testcase name="explicit.good.error" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>With p = 1, the explicit step's error is of the order 1e-3 to 1e-5.
confirmed: 0.0007045935… ± 7.9e-13; claimed 3.16227766e-06 to 0.00316227766
Longer healing makes it worse, since the jam drifts meanwhile: 8e-3 by t_skip = 1000.</system-out>
    </testcase>
    <testcase name="explicit.good.sign_change" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>With p = 1, the explicit error changes sign near t_skip = 150.
confirmed: 136.1 ± 6.1; claimed 100 to 200</system-out>
    </testcase>
    <testcase name="explicit.poor.error" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>With p = 0.8, the explicit error is always of the order 1e-1 to 1e-2.
confirmed: 0.0254 ± 0.0049; claimed 0.01 to 0.1</system-out>
    </testcase>
    <testcase name="explicit.orders_apart" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The poor lifting's error is about two orders of magnitude larger.
confirmed: 1.607770… ± 4.8e-10; claimed 2 ± 1</system-out>
    </testcase>
    <testcase name="implicit.orders_fallen" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>With p = 0.8, the implicit step's error first falls by a few orders of magnitude.
confirmed: 3.168210… ± 2.8e-08; claimed at least 2</system-out>
    </testcase>
    <testcase name="implicit.turns" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The implicit error then oscillates.
confirmed: 2; claimed at least 2</system-out>
    </testcase>
    <testcase name="implicit.residual" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The implicit error's oscillation is small against sigma.
confirmed: 0.0001233157… ± 9.7e-13; claimed at most 0.00144</system-out>
    </testcase>
    <testcase name="implicit.advantage" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The implicit scheme has the smaller error, though the theorem's conditions do not hold.
confirmed: 167.0884… ± 1.4e-06; claimed at least 1</system-out>
    </testcase>
    <testcase name="response.oscillation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Pushed along vector 3, sigma oscillates: it crosses its resting value again and again.
confirmed: 6; claimed at least 3</system-out>
    </testcase>
    <testcase name="response.first_two" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Pushes along vectors 1 and 2 decay at almost the same rate.
confirmed: 1.00054 ± 0.00048; claimed 1 ± 0.1
Vector 1 only shifts the jam, and its exponent is zero. A finite push along it changes sigma at second order, and that change then decays at the slow rate, like any other.</system-out>
    </testcase>
    <testcase name="response.gap" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>There is a gap to vector 3, which decays faster than vector 2.
confirmed: 2.38230 ± 0.00019; claimed at least 1.1</system-out>
    </testcase>
    <testcase name="response.floquet" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The simulated rates of vectors 2, 3 and 5 are those of the Floquet exponents, in relative terms.
confirmed: 2.7e-05 ± 4.1e-05; claimed at most 0.001</system-out>
    </testcase>
    <testcase name="floquet.slow" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The slow time scale, a real exponent close to zero, is of the order 1e-4.
confirmed: -0.0003605174… ± 1.5e-11; claimed -0.001 to -1e-05</system-out>
    </testcase>
    <testcase name="floquet.lead" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>That real exponent leads all the complex ones.
confirmed: 0.0004982993… ± 1.7e-11; claimed at least 0</system-out>
    </testcase>
    <testcase name="floquet.band.power" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Behind it they form a parabola: the real part falls with the square of the frequency.
confirmed: 1.688 ± 0.086; claimed 2 ± 0.5</system-out>
    </testcase>
    <testcase name="floquet.band.widening" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Along the band each gap between real parts is wider than the last.
confirmed: 1.481638… ± 7.9e-09; claimed at least 1</system-out>
    </testcase>
    <testcase name="floquet.band.spacing" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The frequencies lie closer together for 60 cars than for 30.
confirmed: 0.2622055… ± 6.0e-10; claimed at most 1
Thirty cars have no jam at this v0. Theirs is the one of equal sigma, at v0 = 0.8987.</system-out>
    </testcase>
    <testcase name="floquet.gap" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The spectral gap is much narrower than the factor of 10,000 that figure 7 suggests.
confirmed: 2.382178… ± 1.1e-07; claimed at most 1000</system-out>
    </testcase>
    <testcase name="floquet.epsilon" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The time scales are separated by epsilon of about 1e-4.
refuted, as on record: 0.4197838… ± 1.8e-08; claimed 1e-05 to 0.001
On the stable jam at v0 = 0.884 the slow Floquet exponent is -3.605e-4 and the next has the real part -8.588e-4, so the time scales differ by a factor of 2.4. Part of a lifting's error takes 1164 units of time to fall by a factor of e, against a healing time of 300. The authors find the narrow gap themselves in section 6.2, without a number, and concede that the theorem's conditions are not met. Their conclusions rest not on epsilon but on those slow modes carrying little of the error.</system-out>
    </testcase>
    <testcase name="floquet.vectors.angle" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Floquet vectors 1 and 2 are nearly parallel.
confirmed: 5.830065… ± 2.6e-07; claimed at most 10</system-out>
    </testcase>
    <testcase name="floquet.vectors.amplitude_angle" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Less its part along vector 1, vector 2 points along a change of the jam's amplitude.
confirmed: 2.660310… ± 1.2e-07; claimed at most 10</system-out>
    </testcase>
    <testcase name="floquet.vectors.refining" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Along the band, each complex vector varies faster in space than the last.
confirmed: 1.180523… ± 8.5e-10; claimed at least 1</system-out>
    </testcase>
    <testcase name="fold_curve.scan_deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The curve of folds agrees with the folds of the one-parameter branches.
confirmed: 2e-06 ± 3.6e-05; claimed at most 0.0001</system-out>
    </testcase>
    <testcase name="fold_curve.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>From h = 1.2 to 1.7, the curve of folds is the full system's.
confirmed: 2.7e-05 ± 2.9e-05; claimed at most 0.0001</system-out>
    </testcase>
    <testcase name="fold_curve.near_cusp.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The continuation traces the fold on its way into the cusp.
refuted, as on record: 0.01206 ± 0.00011; claimed at most 0.001
By h = 1.13 the method's fold is 0.01 off in sigma, since the slow exponent there is too small to resolve against the slowly decaying modes. The cusp exists, as the paper says, but only the direct method locates it. In the plane of v0 and h the error does not show.</system-out>
    </testcase>
    <testcase name="scan.hopf_deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The one-parameter branches end on the first Hopf curve of the formula.
confirmed: 2.81e-05 ± 3.9e-06; claimed at most 0.0001</system-out>
    </testcase>
    <testcase name="cusp.h" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Within the scan over h, the fold merges with another in a cusp.
confirmed: 1.102747… ± 1.1e-10; claimed 1.08 to 1.25
It is at h = 1.102748, v0 = 0.861486, sigma = 0.037345.</system-out>
    </testcase>
    <testcase name="direct.small_fold.hopf_distance" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>A curve of folds runs so close to the first Hopf curve that it hides it.
confirmed: 0.00012104549 ± 1.1e-10; claimed at most 0.002
That is the curve of the second, small fold. The main fold leaves the Hopf curve: at h = 1.7 it lies 0.26 below it in v0.</system-out>
    </testcase>
    <testcase name="hopf.j1.v0" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>Uniform flow loses its stability at v0 = 0.887.
confirmed: 0.8868849… ± 1.9e-12; claimed 0.887 ± 0.0005</system-out>
    </testcase>
    <testcase name="hopf.formula" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The formula gives the Hopf curves of j = 1 to 4 for h from 1 to 1.7: its v0 is that of the eigenvalues.
confirmed: 7e-13 ± 3.8e-12; claimed at most 1e-08</system-out>
    </testcase>
    <testcase name="hopf.higher_modes" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>At h = 1.2 it gives the Hopf point of each further j below N/2 too, in relative terms.
confirmed: 5.3e-12 ± 7.9e-12; claimed at most 1e-08</system-out>
    </testcase>
    <testcase name="hopf.mode_count" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>It gives a Hopf point for each of the 59 modes j = 1 to N - 1.
refuted, as on record: 58; claimed 59
At j = N/2 the formula divides by zero, and rightly so, for that mode never turns unstable. Modes j and N - j are one pair of eigenvalues: even at v0 = 3229 the Jacobian has only 29 unstable pairs. The paper uses j = 1 to 4 alone, so nothing rests on this.</system-out>
    </testcase>
    <testcase name="cars.fold.deviation" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The method carries over to other numbers of cars.
confirmed: 3.31e-05 ± 4.7e-06; claimed at most 0.0001
Neither method finds a fold for N = 30.</system-out>
    </testcase>
    <testcase name="cars.cost.exponent" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The cost of a burst is proportional to N.
confirmed: 1.020 ± 0.012; claimed 1 ± 0.1
A point of a branch takes 9 bursts at N = 30 and 25 at N = 120: the gap narrows as N grows, so the lifting's reference takes longer to settle. The paper renews it once a point.</system-out>
    </testcase>
    <testcase name="stencil.order" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>All six difference formulas for the fold's Jacobian are of second order.
confirmed: 1.9956 ± 0.0099; claimed 2 ± 0.05</system-out>
    </testcase>
    <testcase name="errors.coverage" classname="Implicit methods for equation-free analysis, recomputed">
      <system-out>The errors stated for the equation-free results cover the true ones.
confirmed: 0.8889 ± 0.0020; claimed at most 1</system-out>
    </testcase>
  </testsuite>
</testsuites>
