package sandbox

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/http"
	"time"
)

// PipeHTTP2 is Pipe with TLS and HTTP/2, as Dropbox speaks: all calls share one connection.
func (s *Server) PipeHTTP2() *Endpoint {
	l := newPipeListener()
	certificate, roots := Certificate(), x509.NewCertPool()
	roots.AddCert(certificate.Leaf)
	var onlyHTTP2 http.Protocols
	onlyHTTP2.SetHTTP2(true)
	// A pipe has no buffer, so a ticket that nobody reads would block the handshake.
	config := &tls.Config{Certificates: []tls.Certificate{certificate}, NextProtos: []string{"h2"}, SessionTicketsDisabled: true}
	return s.serve(tls.NewListener(l, config), "https://127.0.0.1:1",
		&http.Transport{DialContext: l.dial, TLSClientConfig: &tls.Config{RootCAs: roots}, Protocols: &onlyHTTP2})
}

// Certificate returns a new self-signed certificate for 127.0.0.1 and sandbox.localhost.
func Certificate() tls.Certificate {
	// None of these calls can fail with a fixed template and the system's random source.
	public, private, _ := ed25519.GenerateKey(rand.Reader)
	template := &x509.Certificate{
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().AddDate(1, 0, 0),
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, DNSNames: []string{"sandbox.localhost"},
	}
	der, _ := x509.CreateCertificate(rand.Reader, template, template, public, private)
	leaf, _ := x509.ParseCertificate(der)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private, Leaf: leaf}
}
