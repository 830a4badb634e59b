import { baseUnits, ethereumAddress } from "@quorate/sdk";

// The curve's generator, which is the public key of the private key 1.
const generator =
  "79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798" +
  "483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8";

// @ts-expect-error This line would compile if the package had no types.
const _wrong: string = baseUnits("1", 0);

console.log(String(baseUnits("1.5", 9)));
console.log(ethereumAddress({ public_key: generator }));
