package gateway

import (
	"crypto"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"regexp"
	"strings"
)

var (
	pemBlock          = regexp.MustCompile(`(?s)-----BEGIN [A-Z0-9 ]+-----(.*?)-----END [A-Z0-9 ]+-----`)
	escapedLineBreaks = strings.NewReplacer(`\r`, "", `\n`, "")
)

// decodeBlocks decodes PEM or bare base64. Labels are ignored, because key tools often get them wrong.
func decodeBlocks(text string) [][]byte {
	bodies := pemBlock.FindAllStringSubmatch(text, -1)
	if bodies == nil {
		bodies = [][]string{{"", text}}
	}
	var all [][]byte
	for _, body := range bodies {
		encoded := strings.Join(strings.Fields(escapedLineBreaks.Replace(body[1])), "")
		if der, err := base64.StdEncoding.DecodeString(encoded); err == nil {
			all = append(all, der)
		}
	}
	return all
}

const minKeyBits = 2048

var errShortKey = errors.New("is shorter than the 2048 bits that the gateway requires")

// ParsePrivateKey reads an RSA key in PKCS #8 or PKCS #1.
func ParsePrivateKey(text string) (*rsa.PrivateKey, error) {
	for _, der := range decodeBlocks(text) {
		parsed, err := x509.ParsePKCS8PrivateKey(der)
		if err != nil {
			parsed, err = x509.ParsePKCS1PrivateKey(der)
		}
		if key, ok := parsed.(*rsa.PrivateKey); ok && err == nil {
			if key.N.BitLen() < minKeyBits {
				return nil, errShortKey
			}
			return key, nil
		}
	}
	if _, err := ParsePublicKey(text); err == nil {
		return nil, errors.New("is a public key or a certificate, not a private key")
	}
	return nil, errors.New("is not an unencrypted RSA private key in PEM or base64")
}

// ParsePublicKey reads an RSA key in PKIX or PKCS #1, or that of the first certificate.
func ParsePublicKey(text string) (*rsa.PublicKey, error) {
	for _, der := range decodeBlocks(text) {
		parsed, err := x509.ParsePKIXPublicKey(der)
		if err != nil {
			parsed, err = x509.ParsePKCS1PublicKey(der)
		}
		if cert, certErr := x509.ParseCertificate(der); certErr == nil {
			parsed = cert.PublicKey
			err = nil
		}
		if key, ok := parsed.(*rsa.PublicKey); ok && err == nil {
			if key.N.BitLen() < minKeyBits {
				return nil, errShortKey
			}
			return key, nil
		}
	}
	return nil, errors.New("is not an RSA public key or certificate in PEM or base64")
}

// ParseCertificates reads certificates in file order. It skips those that Go cannot parse, such as Alipay's SM2 root.
func ParseCertificates(text string) ([]*x509.Certificate, error) {
	var certs []*x509.Certificate
	for _, der := range decodeBlocks(text) {
		if cert, err := x509.ParseCertificate(der); err == nil {
			certs = append(certs, cert)
		}
	}
	if len(certs) == 0 {
		return nil, errors.New("is not a certificate in PEM")
	}
	return certs, nil
}

// Sign signs as both gateways do: PKCS #1 v1.5 over SHA-256, in base64.
func Sign(key *rsa.PrivateKey, message string) (string, error) {
	digest := sha256.Sum256([]byte(message))
	signature, err := rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:])
	return base64.StdEncoding.EncodeToString(signature), err
}

// Signed reports whether signature is key's over message.
func Signed(key *rsa.PublicKey, message, signature string) bool {
	raw, err := base64.StdEncoding.DecodeString(signature)
	digest := sha256.Sum256([]byte(message))
	return err == nil && rsa.VerifyPKCS1v15(key, crypto.SHA256, digest[:], raw) == nil
}
