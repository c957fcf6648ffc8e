import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

function der(tag, ...parts) {
  const content = Buffer.concat(parts);
  const { length } = content;
  return Buffer.concat([
    Buffer.from([tag, ...(length < 128 ? [] : length < 256 ? [0x81] : [0x82, length >> 8]), length & 0xff]),
    content,
  ]);
}

const hex = (digits) => Buffer.from(digits, 'hex');
const sequence = (...parts) => der(0x30, ...parts);

/** A fresh certificate for 127.0.0.1, so that no key is committed and no OpenSSL is needed. */
export function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const ed25519 = sequence(hex('06032b6570'));
  const name = sequence(der(0x31, sequence(hex('0603550403'), der(0x0c, Buffer.from('test')))));
  const validity = sequence(der(0x17, Buffer.from('200101000000Z')), der(0x18, Buffer.from('99991231235959Z')));
  const address = sequence(hex('0603551d11'), der(0x04, sequence(hex('87047f000001'))));
  const [version, serial] = [hex('a003020102'), hex('020101')];
  const key = publicKey.export({ type: 'spki', format: 'der' });
  const signed = sequence(version, serial, ed25519, name, validity, name, key, der(0xa3, sequence(address)));
  const certificate = new X509Certificate(
    sequence(signed, ed25519, der(0x03, hex('00'), sign(null, signed, privateKey))),
  );
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    cert: certificate.toString(),
    fingerprint: certificate.fingerprint256,
  };
}
