// The integer functions against floating point.
import { log2Q12, sineQ30, squareRoot } from '../../assembly/fixed';
import { logUniform, uniform } from './support';

describe('fixed-point helpers', () => {
  it('take log2 within 0.002', () => {
    let worst = 0.0;
    for (let trial = 0; trial < 5000; trial++) {
      const value = <u64>logUniform(1, 1e19);
      worst = max(worst, abs(<f64>log2Q12(value) / 4096 - Math.log2(<f64>value)));
    }
    expect(worst).toBeLessThan(0.002);
  });

  it('round square roots down', () => {
    let wrong = 0;
    for (let trial = 0; trial < 5000; trial++) {
      const value = <u64>logUniform(0.5, 1e19);
      const root = <u64>squareRoot(value);
      if (root * root > value || (root + 1) * (root + 1) <= value) wrong++;
    }
    expect(wrong).toBe(0);
  });

  it('give sines within 1e-6 all round the circle', () => {
    let worst = 0.0;
    for (let trial = 0; trial < 5000; trial++) {
      const angle = trial < 4 ? trial << 30 : <i32>uniform(-2147483648, 2147483647);
      worst = max(worst, abs(<f64>sineQ30(angle) / 1073741824 - Math.sin((Math.PI * angle) / 2147483648)));
    }
    expect(worst).toBeLessThan(1e-6);
  });
});
