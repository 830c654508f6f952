package auth

import "testing"

func TestTheLeaderRefusesALoginUnderAReplacedPassword(t *testing.T) {
	config := Config{Mode: Required, User: "neo4j", Password: "first-password"}
	leader, follower := OpenReplica(config, func() {}), OpenReplica(config, func() {})
	load := func(file []byte, err error, stores ...*Store) {
		t.Helper()
		for _, s := range stores {
			if err == nil {
				err = s.Load(file)
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	file, err := leader.Founding(nil)
	load(file, err, leader, follower)
	user := follower.Lookup("neo4j")
	if leader.Recognize(user.Identity()) == nil {
		t.Error("the leader does not know the follower's user")
	}

	file, _, err = leader.Draft(func(e *Editor) error {
		e.users["neo4j"].secret = newSecret("second-password")
		return nil
	})
	if load(file, err, leader); leader.Recognize(user.Identity()) != nil {
		t.Error("a follower that has only the old password is believed")
	}
	if load(file, nil, follower); leader.Recognize(user.Identity()) == nil {
		t.Error("a session does not outlast a change of password")
	}
}
