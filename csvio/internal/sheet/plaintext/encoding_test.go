package plaintext_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/plaintext"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

type opts = sheet.Options

func named(encoding string) opts {
	e, _ := plaintext.EncodingNamed(encoding)
	return opts{Encoding: e}
}

func TestWesternNamesReadAsWindows1252(t *testing.T) {
	for name := range strings.SplitSeq(`Müller,Größe,Weiß,Öztürk,Françoise,Benoît,Éloïse,Lebœuf,Cœur,Hélène,D’Arcy,l’équipe,Dell’Acqua,O´Neil,`+
		`Muñoz,Íñigo,Ibáñez,Mª José,João,Gonçalves,Conceição,Niccolò,Søren,Bjørn,Åsa,Ærø,Sæbø,Þórður,Guðrún,Väinö,Hämäläinen,Jääskeläinen,Tõnu,Šimon,`+
		`Miloš,MÜLLER,Noël,Ana “Anita”,Sales – EMEA,Women’s Network,Nguyên,Île-de-France,Løe,Høie,Zoë,Lluís,Citroën,ACME™,Käßner,1º Ciclo,Büro,JOSÉ,RENÉ’S`, ",") {
		t.Run(name, func(t *testing.T) {
			file := sheettest.Encode(charmap.Windows1252, "email,surname,town\na@x.com,"+name+",Köln\n")
			sheettest.WantRows(t, file, opts{}, "2|a@x.com|"+name+"|Köln")
		})
	}
}

func TestOtherEncodingsAreRefusedUntilNamed(t *testing.T) {
	for label, names := range map[string]string{
		"windows-1250": "Łukasz,Małgorzata,Dvořák,Jiří,Kamiński,Wiśniewski,Němec,Petrović,Černý,Dąbrowski,Żak,Wójcik Paweł,Ştefan,Kovač=kovac,Đorđe",
		"windows-1251": "Иванов,Ян,Оля,Ольга",
		"windows-1253": "Νίκος",
		"windows-1254": "Yılmaz=yilmaz,Şahin=sahin,Erdoğan=erdogan,Barış",
		"windows-1257": "Bērziņš",
		"macintosh":    "Müller,José,Jörg,Muñoz,López,García,François,Søren,Díaz=diaz,Hélène,Zoë,Émile,André,Schäfer,Åsa,Özil",
		"shift_jis":    "山田,佐藤,林,さくら,高橋",
		"gbk":          "王伟,李娜",
		"euc-kr":       "김민수",
	} {
		enc, err := htmlindex.Get(label)
		if err != nil {
			t.Fatal(err)
		}
		for name := range strings.SplitSeq(names, ",") {
			// Some names pass for Western, and only their address tells.
			name, local, _ := strings.Cut(name, "=")
			t.Run(label+" "+name, func(t *testing.T) {
				file := sheettest.Encode(enc, "email,surname\na."+local+"@x.com,"+name+"\n")
				sheettest.WantError(t, file, opts{}, "2: ", "--encoding")
				if label != "windows-1257" {
					sheettest.WantError(t, file, opts{}, label+" reads")
				}
				sheettest.WantRows(t, file, named(label), "2|a."+local+"@x.com|"+name)
			})
		}
	}
}

func TestRefusalShowsTheLikelyReadings(t *testing.T) {
	sheettest.WantError(t, sheettest.Encode(charmap.Windows1250, "email,first name\na@x.com,Paweł\n"), opts{}, `windows-1252 reads "Pawe³", windows-1250 reads "Paweł"`)
}

func TestShiftJISIsKnownByItsHeaders(t *testing.T) {
	layout := sheettest.WantRows(t, sheettest.Encode(japanese.ShiftJIS, "メールアドレス,姓\na@x.com,表\n"), opts{}, "2|a@x.com|表")
	sheettest.WantNote(t, layout, "Shift_JIS")
}

func TestWhatTheFileProvesBeatsTheEncodingFlag(t *testing.T) {
	const file = "email,surname\na@x.com,Müller\n"
	for _, file := range []string{file, plaintext.BOM + file} {
		sheettest.WantNote(t, sheettest.WantRows(t, file, named("cp1252"), "2|a@x.com|Müller"), "--encoding was not used")
	}
}

func TestDamagedTextIsRefused(t *testing.T) {
	const mixed = "email,surname\na@x.com,Müller\nb@x.com,M\xfcller\n"
	utf16 := sheettest.Encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "email\na@x.com")
	sheettest.WantError(t, mixed, opts{}, "row 2", "other parts of the file are not")
	sheettest.WantError(t, plaintext.BOM+mixed, opts{}, "line 3 is not valid UTF-8")
	sheettest.WantError(t, mixed, named("utf8"), "line 3 is not valid UTF-8")
	sheettest.WantError(t, utf16[:len(utf16)-1], opts{}, "line 2 is not valid UTF-16LE")
}
