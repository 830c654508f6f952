package dataset

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// These do not grow with the graph, and neither do the degrees of persons,
// forums and messages, so the matches of every shape grow in step with it.
const (
	continents    = 6
	countries     = 50
	cities        = 500
	tagClasses    = 50
	tags          = 2000
	universities  = 200
	companies     = 300
	communitySize = 200
	maxActivity   = 50 // of the busiest person, over the quietest
)

var browsers = []string{"Chrome", "Safari", "Firefox", "Edge", "Opera"}

// Persons is the number of persons in a social graph. Their ids count from 0.
func (g Graph) Persons() int { return max(int(g.Size)/100, 50) }

// Posts is the number of posts in a social graph. Their ids count from 0, and those of comments follow.
func (g Graph) Posts() int { return 4 * g.Persons() }

// Social is a graph of about size relationships, with the labels and types of
// LDBC's Labelled Subgraph Query Benchmark. No relationship is a loop, and no
// two of one type join the same two nodes in either direction.
func Social(size Size, seed uint64) Graph {
	g := Graph{Name: "social-" + size.String(), Size: size, Seed: seed}
	message := []Column{{"created", false}, {"length", false}, {"browser", true}, {"content", true}}
	g.Nodes = []Table{
		{Labels: []string{"Person"}, Columns: []Column{{"name", true}, {"age", false}, {"browser", true}, {"created", false}}},
		{Labels: []string{"Post", "Message"}, Columns: message},
		{Labels: []string{"Comment", "Message"}, Columns: message},
	}
	for _, label := range strings.Fields("Forum Tag TagClass City Country Continent University Company") {
		g.Nodes = append(g.Nodes, Table{Labels: []string{label}, Columns: []Column{{"name", true}}})
	}
	g.Relationships = []Table{{Start: "Person", Type: "KNOWS", End: "Person", Columns: []Column{{"since", false}, {"weight", false}}}}
	for _, name := range strings.Fields(`
		Person-IS_LOCATED_IN-City Person-HAS_INTEREST-Tag Person-STUDY_AT-University Person-WORK_AT-Company
		Person-LIKES-Post Person-LIKES-Comment
		Forum-HAS_MEMBER-Person Forum-HAS_MODERATOR-Person Forum-HAS_TAG-Tag Forum-CONTAINER_OF-Post
		Post-HAS_CREATOR-Person Post-HAS_TAG-Tag Post-IS_LOCATED_IN-Country
		Comment-HAS_CREATOR-Person Comment-HAS_TAG-Tag Comment-IS_LOCATED_IN-Country
		Comment-REPLY_OF-Post Comment-REPLY_OF-Comment
		Tag-HAS_TYPE-TagClass TagClass-IS_SUBCLASS_OF-TagClass City-IS_PART_OF-Country Country-IS_PART_OF-Continent
		University-IS_LOCATED_IN-City Company-IS_LOCATED_IN-Country`) {
		parts := strings.Split(name, "-")
		g.Relationships = append(g.Relationships, Table{Start: parts[0], Type: parts[1], End: parts[2]})
	}
	g.generate = func(r *rand.Rand, out files) {
		s := &society{r: r, out: out, persons: g.Persons(), posts: g.Posts()}
		s.writeWorld()
		s.writePersons()
		s.writeFriendships()
		s.writeMessages(s.writeForums())
	}
	return g
}

// society draws persons by lot: each holds as many tickets as they are active.
type society struct {
	r              *rand.Rand
	out            files
	persons, posts int
	tickets        []int
	communities    [][]int // the tickets of each; a person's is their id modulo the number, so ids give no locality
	country        []int
	friends        [][]int
}

func (s *society) writeWorld() {
	for _, kind := range []struct {
		label   string
		count   int
		parents int
		table   string
	}{
		{"Continent", continents, 0, ""},
		{"Country", countries, continents, "Country_IS_PART_OF_Continent"},
		{"City", cities, countries, "City_IS_PART_OF_Country"},
		{"University", universities, cities, "University_IS_LOCATED_IN_City"},
		{"Company", companies, countries, "Company_IS_LOCATED_IN_Country"},
		{"TagClass", tagClasses, 0, ""},
		{"Tag", tags, tagClasses, "Tag_HAS_TYPE_TagClass"},
	} {
		for id := range kind.count {
			s.out.row(kind.label, id, word(id))
			if kind.parents > 0 {
				s.out.row(kind.table, id, id%kind.parents)
			}
		}
	}
	for id := 1; id < tagClasses; id++ {
		s.out.row("TagClass_IS_SUBCLASS_OF_TagClass", id, (id-1)/4)
	}
}

// pareto is 1 or more, has a long tail up to limit, and is about 2 on average.
func (s *society) pareto(limit float64) float64 {
	return min(math.Pow(1-s.r.Float64(), -1/1.8), limit)
}

func (s *society) timestamp() int { return 1_262_304_000 + s.r.IntN(500_000_000) }

func (s *society) browser() string { return browsers[zipf(s.r, len(browsers))] }

func (s *society) anyone() int { return s.tickets[s.r.IntN(len(s.tickets))] }

// near picks someone of person's community, four times in five.
func (s *society) near(person int) int {
	if s.r.IntN(5) == 0 {
		return s.anyone()
	}
	community := s.communities[person%len(s.communities)]
	return community[s.r.IntN(len(community))]
}

// friendOf picks one of person's friends, half of the time.
func (s *society) friendOf(person int) int {
	if friends := s.friends[person]; len(friends) > 0 && s.r.IntN(2) == 0 {
		return friends[s.r.IntN(len(friends))]
	}
	return s.near(person)
}

func (s *society) tag() int { return zipf(s.r, tags) }

// distinct draws n times and drops the repeats.
func distinct(n int, draw func() int) []int {
	var picks []int
	for range n {
		if pick := draw(); !slices.Contains(picks, pick) {
			picks = append(picks, pick)
		}
	}
	return picks
}

func (s *society) link(table string, start int, ends []int) {
	for _, end := range ends {
		s.out.row(table, start, end)
	}
}

func (s *society) writePersons() {
	s.communities = make([][]int, max(s.persons/communitySize, 1))
	for id := range s.persons {
		community := id % len(s.communities)
		for range int(s.pareto(maxActivity)) {
			s.tickets = append(s.tickets, id)
			s.communities[community] = append(s.communities[community], id)
		}
		country := community % countries
		if s.r.IntN(5) == 0 {
			country = s.r.IntN(countries)
		}
		s.country = append(s.country, country)
		s.out.row("Person", id, fullName(s.r), 18+s.r.IntN(60), s.browser(), s.timestamp())
		s.out.row("Person_IS_LOCATED_IN_City", id, country+countries*zipf(s.r, cities/countries))
		s.link("Person_HAS_INTEREST_Tag", id, distinct(1+s.r.IntN(9), s.tag))
		s.link("Person_STUDY_AT_University", id, distinct(s.r.IntN(2), func() int { return zipf(s.r, universities) }))
		s.link("Person_WORK_AT_Company", id, distinct(s.r.IntN(3), func() int { return zipf(s.r, companies) }))
	}
}

func (s *society) writeFriendships() {
	s.friends = make([][]int, s.persons)
	for range 12 * s.persons {
		a := s.anyone()
		b := s.near(a)
		if a == b || slices.Contains(s.friends[a], b) {
			continue
		}
		s.friends[a], s.friends[b] = append(s.friends[a], b), append(s.friends[b], a)
		s.out.row("Person_KNOWS_Person", a, b, 2010+s.r.IntN(16), 1+s.r.IntN(100))
	}
}

// writeForums returns each forum's members.
func (s *society) writeForums() [][]int {
	members := make([][]int, s.persons/2)
	for id := range members {
		moderator := s.anyone()
		members[id] = distinct(int(12*s.pareto(30)), func() int { return s.near(moderator) })
		s.out.row("Forum", id, sentence(s.r, 2))
		s.out.row("Forum_HAS_MODERATOR_Person", id, moderator)
		s.link("Forum_HAS_MEMBER_Person", id, members[id])
		s.link("Forum_HAS_TAG_Tag", id, distinct(1+s.r.IntN(3), s.tag))
	}
	return members
}

// writeMessages gives each post a thread of comments, each a reply to the post or to an earlier comment.
func (s *society) writeMessages(members [][]int) {
	type message struct{ id, creator int }
	nextComment := s.posts
	for id := range s.posts {
		forum := s.r.IntN(len(members))
		thread := []message{{id, members[forum][s.r.IntN(len(members[forum]))]}}
		topic := s.tag()
		s.out.row("Forum_CONTAINER_OF_Post", forum, id)
		s.writeMessage("Post", id, thread[0].creator, topic)
		for range int(2.6 * (s.pareto(40) - 1)) {
			parent, table := thread[0], "Comment_REPLY_OF_Post"
			if len(thread) > 1 && s.r.IntN(2) == 0 {
				parent, table = thread[1+s.r.IntN(len(thread)-1)], "Comment_REPLY_OF_Comment"
			}
			reply := message{nextComment, s.friendOf(parent.creator)}
			nextComment++
			thread = append(thread, reply)
			s.out.row(table, reply.id, parent.id)
			s.writeMessage("Comment", reply.id, reply.creator, topic)
		}
	}
}

func (s *society) writeMessage(label string, id, creator, topic int) {
	content := sentence(s.r, int(2*s.pareto(20)))
	s.out.row(label, id, s.timestamp(), len(content), s.browser(), content)
	s.out.row(label+"_HAS_CREATOR_Person", id, creator)
	s.out.row(label+"_IS_LOCATED_IN_Country", id, s.country[creator])
	s.link(label+"_HAS_TAG_Tag", id, distinct(s.r.IntN(4), func() int {
		if s.r.IntN(2) == 0 {
			return topic
		}
		return s.tag()
	}))
	for _, fan := range distinct(int(1.2*(s.pareto(100)-1)), func() int { return s.friendOf(creator) }) {
		s.out.row("Person_LIKES_"+label, fan, id)
	}
}
