const gcd = (a, b) => {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
  while (y) [x, y] = [y, x % y];
  return x;
};

/** An exact number, for doing the schedulers' arithmetic as it is on paper. */
class Fraction {
  constructor(top, bottom) {
    const divisor = gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / divisor;
    this.bottom = bottom / divisor;
  }

  plus(other) {
    const { top, bottom } = exact(other);
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus(other) {
    return this.plus(exact(other).times(-1));
  }

  times(other) {
    const { top, bottom } = exact(other);
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  over(other) {
    const { top, bottom } = exact(other);
    return this.times(new Fraction(bottom, top));
  }

  compare(other) {
    const { top, bottom } = exact(other);
    return Math.sign(Number(this.top * bottom - top * this.bottom));
  }

  floor() {
    return Number(this.top / this.bottom);
  }
}

export const exact = (value) =>
  value instanceof Fraction ? value : new Fraction(BigInt(Math.round(value * 1000)), 1000n);
export const max = (a, b) => (exact(a).compare(b) >= 0 ? exact(a) : exact(b));
export const min = (a, b) => (exact(a).compare(b) <= 0 ? exact(a) : exact(b));
