package xlsx

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"io"

	"github.com/richardlehane/mscfb"
	"github.com/xuri/excelize/v2"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// blankPassword is what Excel encrypts with when a workbook is only protected
// against changes, and tries before it asks.
const blankPassword = "VelvetSweatshop"

var (
	errNoPassword    = errors.New("the workbook is encrypted, and no password was given.")
	errWrongPassword = errors.New("the password is wrong: it does not open this workbook. Capitals count. If ROSTERBOX_FILE_PASSWORD is set, the password was taken from there.")
	errOtherCipher   = sheet.Unsupported("a workbook encrypted by a method other than Excel's usual ones", sheet.SaveUnlocked)
)

// OpenOfficeFile opens the container of the old Office formats, in which Office
// also keeps an encrypted .xlsx workbook.
func OpenOfficeFile(data []byte, opts sheet.Options) (*sheet.Grid, error) {
	if !bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
		return nil, sheet.Unsupported("an old Excel workbook (.xls) or another old Office file", sheet.SaveAs)
	}
	if err := checkEncryption(data); err != nil {
		return nil, err
	}
	plain, err := decrypt(data, blankPassword)
	if errors.Is(err, errWrongPassword) {
		if opts.Password == nil {
			return nil, errNoPassword
		}
		var password string
		if password, err = opts.Password(); err != nil {
			return nil, err
		}
		plain, err = decrypt(data, password)
	}
	if err != nil {
		return nil, err
	}
	return Open(plain, opts)
}

// decrypt knows the right password by the ZIP file that comes out, as excelize
// does not check it. One that has only its end is damaged.
func decrypt(data []byte, password string) ([]byte, error) {
	plain, err := excelize.Decrypt(data, &excelize.Options{Password: password})
	if err != nil {
		return nil, sheet.ErrDamaged
	}
	if !bytes.HasPrefix(plain, []byte("PK\x03\x04")) && !bytes.Contains(plain[max(len(plain)-64, 0):], []byte("PK\x05\x06")) {
		return nil, errWrongPassword
	}
	return plain, nil
}

// checkEncryption refuses what no password would open, before one is asked for.
func checkEncryption(data []byte) error {
	info, err := encryptionInfo(data)
	switch {
	case err != nil:
		return sheet.ErrDamaged
	case info == nil:
		return sheet.Unsupported("a workbook encrypted by a sensitivity label or rights management", sheet.SaveUnlocked)
	case len(info) < 24:
		return sheet.ErrDamaged
	case bytes.HasPrefix(info, []byte{4, 0, 4, 0}):
		return checkAgile(info[8:])
	}
	// Standard encryption is version x.2, and has a fixed number of rounds.
	const aes128, aes256 = 0x660E, 0x6610
	if cipher := binary.LittleEndian.Uint32(info[20:]); info[2] != 2 || cipher < aes128 || cipher > aes256 {
		return errOtherCipher
	}
	return nil
}

// encryptionInfo returns the stream that says how a password encrypts the file, or nil.
func encryptionInfo(data []byte) ([]byte, error) {
	const most = 1 << 20
	container, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	var info []byte
	for _, f := range container.File {
		if f.Name != "EncryptionInfo" {
			continue
		}
		// excelize would go by a second one, which has not been checked.
		if info != nil || f.Size > most {
			return nil, sheet.ErrDamaged
		}
		info = make([]byte, f.Size)
		if _, err := io.ReadFull(f, info); err != nil {
			return nil, err
		}
	}
	return info, nil
}

func checkAgile(descriptor []byte) error {
	var e excelize.Encryption
	if err := xml.Unmarshal(descriptor, &e); err != nil || len(e.KeyEncryptors.KeyEncryptor) == 0 {
		return sheet.ErrDamaged
	}
	key := e.KeyEncryptors.KeyEncryptor[0].EncryptedKey
	if key.SpinCount > sheet.MaxSpinCount {
		return sheet.ErrTooManySpins
	}
	// excelize would decrypt any other as one of these, and the right password would seem wrong.
	for _, k := range []excelize.KeyData{e.KeyData, key.KeyData} {
		if k.CipherAlgorithm != "AES" || k.CipherChaining != "ChainingModeCBC" || (k.KeyBits != 128 && k.KeyBits != 256) || k.HashAlgorithm != e.KeyData.HashAlgorithm {
			return errOtherCipher
		}
	}
	return nil
}
