package staff

import (
	"math"
	"math/rand/v2"
	"strings"
)

// names draws from a long tail: the name of rank r has the weight 1/(r+flat).
// The common ones are listed, roughly by frequency, and the rest are put
// together from parts, so that rare names resemble each other as real ones do.
type names struct {
	common     []string
	flat, size float64
	parts      [][]string
}

func newNames(common string, flat, size float64, parts ...string) names {
	n := names{common: strings.Fields(common), flat: flat, size: size}
	for _, part := range parts {
		n.parts = append(n.parts, strings.Split(part, " "))
	}
	if len(parts) == 0 {
		n.size = float64(len(n.common))
	}
	return n
}

// draw returns a name, and the short forms that are listed with it.
func (n names) draw(random *rand.Rand) (name string, shortForms []string) {
	rank := int(n.flat*math.Pow(1+n.size/n.flat, random.Float64()) - n.flat)
	if rank < len(n.common) {
		forms := strings.Split(strings.ReplaceAll(n.common[rank], "_", " "), "/")
		return forms[0], forms[1:]
	}
	rank *= 7919 // a prime, which keeps neighbours in rank from sharing all parts but one
	for _, part := range n.parts {
		name += part[rank%len(part)]
		rank /= len(part)
	}
	return strings.ToUpper(name[:1]) + name[1:], nil
}

// origin keeps given names and surnames together, which makes namesakes more common.
type origin struct {
	share           float64
	given, surnames names
	// adopts is the share who go by a Western name, and twoSurnames the share who have two in HR's file.
	adopts, twoSurnames float64
}

const adoptedNames = "Kevin Amy David Grace Jason Cindy Eric Vivian Tony Jenny Andy Lily Leo Alice Frank Sunny Michael Wendy Jack Emily"

// origins are those of a made-up American company. The lists are model-written, not census data.
func origins() []origin {
	const (
		start = "b br c ch cl d dr f fl g gr h j k kr l m n p pr r s sch sh st t tr v w wh z"
		vowel = "a e i o u ea ou"
	)
	return []origin{
		{share: 0.72, twoSurnames: 0.01,
			given: newNames(`Michael/Mike James/Jim/Jamie John/Jack/Johnny David/Dave Robert/Bob/Rob/Bobby Jennifer/Jen/Jenny William/Bill/Will/Liam
				Christopher/Chris/Topher Mary/Molly Matthew/Matt Daniel/Dan/Danny Joseph/Joe Jessica/Jess Sarah/Sally Elizabeth/Liz/Beth/Betsy/Libby
				Thomas/Tom Lisa Andrew/Andy/Drew Richard/Rick/Rich/Dick Brian Mark Michelle/Shelly Anthony/Tony Joshua/Josh Kevin Jason Amanda/Mandy
				Emily Ashley Kimberly/Kim Steven/Steve Charles/Charlie/Chuck Susan/Sue Melissa/Missy Ryan Eric Stephanie/Steph Amy Jeffrey/Jeff
				Timothy/Tim Nicholas/Nick Laura Karen Paul Patricia/Pat/Trish Nicole/Nikki Scott Rebecca/Becky Jonathan/Jon Angela/Angie Justin
				Katherine/Kate/Kathy/Katie Heather Jacob/Jake Brandon Benjamin/Ben Rachel Kenneth/Ken Linda Samantha/Sam Stephen/Steve Julie
				Gregory/Greg Lauren Megan/Meg Christine/Chris/Tina Alexander/Alex/Sasha Patrick/Pat Edward/Ed/Ted Margaret/Maggie/Peggy/Meg Adam
				Kelly Christina/Tina Samuel/Sam Cynthia/Cindy Deborah/Debbie Tyler Hannah Aaron Nathan/Nate Anna Catherine/Cathy/Kate Peter/Pete
				Zachary/Zach Victoria/Vicky/Tori Kyle Donald/Don Andrea Sandra/Sandy Sean Barbara/Barb Erin Ronald/Ron Sara Jeremy Kathleen/Kathy
				George Danielle/Dani Douglas/Doug Alexandra/Alex/Lexi Olivia/Liv Emma Gary Keith Pamela/Pam Jacqueline/Jackie Jordan Taylor Ann Anne
				Henry/Hank/Harry Lawrence/Larry Raymond/Ray Frank Dennis Natalie Julia Jane Joan Jean Janet Carol Caroline Carolyn Diane Diana Theresa/Terry/Tess
				Abigail/Abby Philip/Phil Gerald/Jerry Frederick/Fred Theodore/Theo/Ted Francis/Frank Lee Leona Erik Erica Paula Pauline Daniela Christian
				Mohammed/Mo Ahmed Ali Fatima Omar Aisha Oluwaseun/Seun Chukwuemeka/Emeka Dmitri/Dima Ekaterina/Katya Małgorzata/Gosia Renée Zoë François
				Björn Siobhán Mary_Ann Anne-Marie Jean-Paul/JP Hiroshi/Hiro Yuki Giuseppe/Beppe`,
				14, 5000, start, vowel, "l n r d v s m", "a en ie on is ia an"),
			surnames: newNames(`Smith Johnson Williams Brown Jones Miller Davis Wilson Anderson Taylor Thomas Moore Jackson Martin Thompson White Harris
				Clark Lewis Robinson Walker Young Allen King Wright Scott Hill Green Adams Nelson Baker Hall Campbell Mitchell Carter Roberts Phillips
				Evans Turner Parker Edwards Collins Stewart Morris Murphy Cook Rogers Morgan Cooper Peterson Bailey Reed Kelly Howard Cox Ward Richardson
				Watson Brooks Wood James Bennett Gray Hughes Price Sanders Myers Long Ross Foster Lee Powell Jenkins Perry Russell Sullivan Bell Coleman
				Butler Henderson Barnes Fisher Simmons Graham Wallace Cole West Jordan Reynolds Hamilton Griffin Hayes Gibson Ellis Stevens Murray Ford
				Marshall Owens McDonald Harrison Kennedy Wells Woods Olson Webb Tucker Freeman Burns Henry Snyder Simpson Crawford Porter Mason Shaw Gordon
				Wagner Hunter Hicks Dixon Hunt Palmer Robertson Black Holmes Stone Meyer Boyd Mills Warren Fox Rose Rice Schmidt Ryan O'Brien Hansen Hanson
				Johnston Clarke Andersen Petersen Olsen Reid Grey Stephens MacDonald O'Connor Cohen Khan Ali Ahmed Müller Fischer Kowalski Rossi Ivanov Okafor
				Tanaka Sato Van_Dyke De_Vries St._John`,
				18, 150_000, start, vowel, "l ll n nd r rt ck m s tt rn ld g w b", " er son man ley ton s ford ing ski ett berg in o ell")},
		{share: 0.12, twoSurnames: 0.25,
			given: newNames(`María José/Pepe Juan Carlos Luis Ana Jorge Miguel Daniel/Dani David Francisco/Paco/Frank Jesús/Chuy Alejandro/Alex Antonio/Tony
				Manuel/Manny Gabriela/Gaby Rosa Carmen Ricardo/Ricky Eduardo/Eddie/Lalo Roberto/Beto Laura Javier/Javi Fernando Mario Marta Sofía Diana
				Pedro Rafael/Rafa Guadalupe/Lupe Andrea Daniela Alejandra/Ale Guillermo/Memo Ignacio/Nacho Gabriel Adriana Adrián Juan_Carlos/JC José_Luis
				Ana_María María_José/Majo Isabel Verónica Enrique/Quique`, 6, 1500, start, "a e i o u", "l n r d c", "o a io ia ina"),
			surnames: newNames(`García Rodríguez Martínez Hernández López González Pérez Sánchez Ramírez Torres Flores Rivera Gómez Díaz Cruz Reyes Morales
				Gutiérrez Ortiz Ramos Chávez Ruiz Álvarez Castillo Jiménez Mendoza Vásquez Moreno Romero Gonzales Herrera Medina Fernández Aguilar Vargas
				Castro Guzmán Muñoz Silva Santos De_la_Cruz`, 5, 10_000, start, "a e i o u", "l ll n nd r rr c z v", "ez o a ado illo era os ales")},
		{share: 0.07,
			given: newNames(`Rahul Amit Priya Sanjay Anil Deepak Neha Rajesh/Raj Pooja Ravi Suresh Abhishek/Abhi Anjali Vijay Arun Divya Siddharth/Sid Ankit
				Ankita Venkatesh/Venky Srinivas/Srini Krishna/Kris Lakshmi Aditya/Adi Ramesh Harpreet Subramanian/Subbu Nikhil/Nik`,
				14, 3000, "s r m n p v k h d j sh pr", "a i u ee", "n r m d j v sh l", "a esh it ika an ya al"),
			surnames: newNames(`Patel Singh Kumar Shah Sharma Gupta Reddy Rao Jain Desai Mehta Kaur Das Joshi Agarwal Iyer Nair Khan Verma Mishra Krishnan`,
				2, 8000, "s r m n p v k ch d bh g t", "a i u o", "n r m d nd tt sh l", "a kar ani wal appa ia an pati ekar")},
		{share: 0.055, adopts: 0.4,
			given: newNames(`Wei Jing Li Yan Lei Min Jun Ying Yang Hui Yu Xin Jie Ming Hao Fang Tao Lin`, 12, 900,
				"xiao yi zi jia yu wei jian hai zhi shu mei wen hong qi xue chun guo si tian rui ya zhen li", "ming ling hua jun wei yan xuan han ting feng ping hui lin yu qing long mei jie xin dong bo na"),
			surnames: newNames(`Wang Li Chen Zhang Liu Yang Huang Wu Lin Zhao Zhou Xu Wong Chan Sun Ma Zhu Hu Guo He Lee Gao Luo Zheng Liang Xie Song Tang Han
				Feng Deng Cao Peng Zeng Xiao Tian Dong Yuan Pan Yu Jiang Cai Chang Cheng Lu Ho Tan Ng Lam Leung Shen Yao Jin Fu Fang`, 3, 0)},
		{share: 0.018, adopts: 0.4,
			given:    newNames(`Min-jun Ji-young Ji-hoon Soo-jin`, 15, 300, "ji min seo hyun sung eun jae young dong hye sang soo yu tae kyung", "-ho -woo -jin -hee -min -yeon -jung -won -hoon -ah -seok"),
			surnames: newNames(`Kim Lee Park Choi Jung Kang Cho Yoon Jang Lim Han Oh Seo Shin Kwon Hwang Ahn Song Yoo Hong`, 1, 0)},
		{share: 0.017, adopts: 0.3,
			given: newNames(`Anh Minh Thanh Linh Tuan Trang Hung Thuy Huy Mai Phuong Duc Lan Nam Hoa Long Ngoc Quang Thao Khoa Hien Vinh Dung Tam Hanh Son
				Nhung Binh Yen Hai Thu Khanh Tien Loan Phuc Vy Trung Nga Bao Chau`, 15, 0),
			surnames: newNames(`Nguyen Tran Le Pham Huynh Hoang Vu Vo Phan Truong Bui Dang Do Ngo Duong Ly`, 0.5, 0)},
	}
}

// name is a given name and a surname.
type name struct{ given, surname string }

// newName gives someone a legal name, and the one that they go by.
func (c *Company) newName() (legal, chosen name) {
	o := c.someOrigin()
	given, shortForms := o.given.draw(c.random)
	surname, _ := o.surnames.draw(c.random)
	legal, chosen = name{given, surname}, name{given, surname}
	middle, _ := o.given.draw(c.random)
	switch {
	case c.chance(o.adopts):
		chosen.given = pick(c, strings.Fields(adoptedNames)...)
	case len(shortForms) > 0 && c.chance(0.09):
		chosen.given = pick(c, shortForms...)
	case c.chance(0.003):
		chosen.given = middle
	case c.chance(0.004):
		legal.given += " " + middle
	}
	if second, _ := o.surnames.draw(c.random); c.chance(o.twoSurnames) {
		if legal.surname += pick(c, " ", "-") + second; c.chance(0.8) {
			chosen.surname = legal.surname
		}
	}
	// Most HR systems and most people leave accents out, and a few of each do not.
	if c.chance(0.7) {
		legal, chosen = c.withoutAccents(legal), c.withoutAccents(chosen)
	} else if c.chance(0.1) {
		chosen = c.withoutAccents(chosen)
	}
	return legal, chosen
}

func (c *Company) someOrigin() *origin {
	left := c.random.Float64()
	for i := range c.origins {
		if left -= c.origins[i].share; left < 0 {
			return &c.origins[i]
		}
	}
	return &c.origins[0]
}

func accentRemover() *strings.Replacer {
	return strings.NewReplacer("á", "a", "Á", "A", "é", "e", "ë", "e", "í", "i", "ó", "o", "ö", "o", "ú", "u", "ü", "u", "ñ", "n", "ç", "c", "ł", "l")
}

func (c *Company) withoutAccents(n name) name {
	return name{c.accents.Replace(n.given), c.accents.Replace(n.surname)}
}

// letters is a part of a name as it stands in an address.
func letters(part string) string {
	return strings.Map(func(r rune) rune {
		if r < 'a' || r > 'z' {
			return -1
		}
		return r
	}, strings.ToLower(part))
}
