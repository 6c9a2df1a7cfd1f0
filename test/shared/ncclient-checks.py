"""Drives a server with the module of ncclient.test.js. It takes the folder of the keys, the NETCONF port and the HTTP URL."""

import base64
import json
import os
import sys
import time
import unittest
import urllib.error
import urllib.request

from ncclient import manager
from ncclient.operations import RPCError
from ncclient.transport.errors import AuthenticationError, SSHUnknownHostError
from ncclient.xml_ import to_ele

FOLDER, PORT, URL, HOST_KEY = sys.argv[1:5]
BASE = "urn:ietf:params:xml:ns:netconf:base:1.0"
PASSWORD = os.environ["YANG_SERVE_PASSWORD"]


def connect(**options):
    usual = dict(username="admin", password=PASSWORD, hostkey_b64=HOST_KEY, allow_agent=False, look_for_keys=False)
    return manager.connect(host="127.0.0.1", port=int(PORT), timeout=10, **{**usual, **options})


def config(xml):
    return f'<config xmlns="{BASE}" xmlns:nc="{BASE}"><box xmlns="urn:m">{xml}</box></config>'


def texts(element, name):
    return [each.text for each in element.iter("{*}" + name)]


def held(session, name="name", source="running", **options):
    return texts(session.get_config(source, **options).data_ele, name)


def put_over_http(name):
    headers = {
        "content-type": "application/yang-data+json",
        "authorization": "Basic " + base64.b64encode(f"admin:{PASSWORD}".encode()).decode(),
    }
    request = urllib.request.Request(f"{URL}/restconf/data/m:box/name", json.dumps({"m:name": name}).encode(), headers, method="PUT")
    try:
        return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).status
    except urllib.error.HTTPError as error:
        return error.code


class Checks(unittest.TestCase):
    def setUp(self):
        self.one, self.two = self.session(), self.session()
        start = config("<name>start</name><port><id>1</id><speed>10</speed></port><port><id>2</id></port>")
        self.one.copy_config(source=f'<source xmlns="{BASE}">{start}</source>', target="running")
        self.one.discard_changes()

    def session(self, **options):
        session = connect(**options)
        self.addCleanup(lambda: session.connected and session.close_session())
        return session

    def refused(self, tag, operation, *arguments, **options):
        with self.assertRaises(RPCError) as caught:
            operation(*arguments, **options)
        self.assertEqual(caught.exception.tag, tag, caught.exception.message)
        return caught.exception

    def eventually(self, check):
        deadline = time.monotonic() + 8
        while not check():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def name(self, text, target="running", session=None, **options):
        return (session or self.one).edit_config(config(f"<name>{text}</name>"), target=target, **options)

    def test_capabilities(self):
        names = "base:1.1 writable-running candidate confirmed-commit:1.1 validate:1.1 rollback-on-error xpath with-defaults"
        for name in f"{names} notification interleave yang-library".split():
            self.assertIn(f":{name}", self.one.server_capabilities)

    def test_logins(self):
        for kind in ["ed25519", "rsa", "ecdsa"]:
            self.assertEqual(held(self.session(password=None, key_filename=f"{FOLDER}/{kind}")), ["start"])
        self.assertEqual(held(self.session(key_filename=f"{FOLDER}/stranger")), ["start"])
        self.assertRaises(AuthenticationError, connect, password="wrong")
        self.assertRaises(AuthenticationError, connect, password=None, key_filename=f"{FOLDER}/stranger")
        with open(f"{FOLDER}/ed25519.pub") as other:
            self.assertRaises(SSHUnknownHostError, connect, hostkey_b64=other.read().split()[1])

    def test_filters(self):
        subtree = ("subtree", '<box xmlns="urn:m"><port><id>1</id></port></box>')
        self.assertEqual(held(self.one, "id", filter=subtree), ["1"])
        self.assertEqual(held(self.one, "id", filter=("xpath", ({"p": "urn:m"}, "/p:box/p:port[not(p:speed)]"))), ["2"])
        self.assertEqual(texts(self.one.get().data_ele, "uptime"), ["7"])
        self.assertEqual(held(self.one, "uptime"), [])

    def test_with_defaults(self):
        self.one.edit_config(config("<port><id>1</id><mtu>1500</mtu></port>"), target="running")
        for mode, count in [("explicit", 1), ("trim", 0), ("report-all", 2), ("report-all-tagged", 2)]:
            self.assertEqual(held(self.one, "mtu", with_defaults=mode), ["1500"] * count, mode)

    def test_edits(self):
        edit = lambda xml, **options: self.one.edit_config(config(xml), target="running", **options)
        self.refused("data-exists", edit, '<port nc:operation="create"><id>1</id></port>')
        self.refused("data-missing", edit, '<port nc:operation="delete"><id>9</id></port>')
        edit('<port nc:operation="remove"><id>9</id></port><port nc:operation="delete"><id>2</id></port>', default_operation="none")
        self.assertEqual(held(self.two, "id"), ["1"])
        edit("<port><id>5</id></port>", default_operation="replace")
        self.assertEqual(held(self.two, "id") + held(self.two), ["5"])

    def test_rollback_on_error(self):
        bad = config("<name>half</name><port><id>1</id><speed>999</speed></port>")
        error = self.refused("operation-failed", self.one.edit_config, bad, target="running", error_option="rollback-on-error")
        self.assertEqual((error.message, error.path), ("Too fast.", "/m:box/m:port[m:id='1']/m:speed"))
        self.assertEqual(held(self.one), ["start"])

    def test_validate(self):
        bad = config("<port><id>1</id><speed>999</speed></port>")
        self.name("tested", test_option="test-only")
        self.assertEqual(held(self.one), ["start"])
        self.refused("operation-failed", self.one.edit_config, bad, target="running", test_option="test-only")
        self.one.validate(source="running")
        self.one.validate(source=to_ele(config("<name>fine</name>")))
        self.refused("operation-failed", self.one.validate, source=to_ele(bad))
        self.one.edit_config(bad, target="candidate", test_option="set")
        self.refused("operation-failed", self.one.validate, source="candidate")
        self.refused("operation-failed", self.one.commit)
        self.one.discard_changes()
        self.one.validate(source="candidate")

    def test_candidate(self):
        self.name("next", "candidate")
        self.assertEqual(held(self.two, source="candidate") + held(self.two), ["next", "start"])
        self.two.commit()
        self.assertEqual(held(self.one), ["next"])

    def test_copy_and_delete(self):
        self.name("copied", "candidate")
        self.one.copy_config(source="candidate", target="running")
        self.name("lost", "candidate")
        self.one.copy_config(source="running", target="candidate")
        self.assertEqual(held(self.one, source="candidate") + held(self.one), ["copied", "copied"])
        self.refused("invalid-value", self.one.copy_config, source="running", target="running")
        self.assertRaises(RPCError, self.one.delete_config, target="running")

    def test_lock_of_running(self):
        with self.one.locked("running"):
            error = self.refused("lock-denied", self.two.lock, "running")
            self.assertEqual(texts(to_ele(error.info), "session-id"), [self.one.session_id])
            self.refused("in-use", self.name, "two", session=self.two)
            self.assertRaises(RPCError, self.two.unlock, "running")
            self.assertEqual(put_over_http("http"), 409)
            self.name("one")
            self.assertEqual(held(self.two), ["one"])
        self.assertEqual(put_over_http("http"), 204)

    def test_lock_of_candidate(self):
        with self.one.locked("candidate"):
            self.name("abandoned", "candidate")
            self.refused("in-use", self.name, "two", "candidate", self.two)
            self.refused("in-use", self.two.commit)
            self.refused("in-use", self.two.discard_changes)
        self.assertEqual(held(self.two, source="candidate"), ["start"])

    def test_a_lock_ends_with_its_session(self):
        self.one.lock("running")
        self.two.kill_session(self.one.session_id)
        self.two.lock("running")
        self.eventually(lambda: not self.one.connected)
        self.two.close_session()
        self.session().lock("running")

    def test_confirmed_commit(self):
        self.name("kept", "candidate")
        self.one.commit(confirmed=True, timeout="30")
        self.assertRaises(RPCError, self.two.commit)
        self.one.commit()
        self.name("cancelled", "candidate")
        self.one.commit(confirmed=True)
        self.assertEqual(held(self.two), ["cancelled"])
        self.one.cancel_commit()
        self.assertEqual(held(self.two), ["kept"])

    def test_unconfirmed_commit(self):
        self.name("timed out", "candidate")
        self.one.commit(confirmed=True, timeout="1")
        self.eventually(lambda: held(self.two) == ["start"])
        self.name("orphaned", "candidate")
        self.one.commit(confirmed=True)
        self.one.close_session()
        self.eventually(lambda: held(self.two) == ["start"])

    def test_persistent_commit(self):
        self.name("lasting", "candidate")
        self.one.commit(confirmed=True, persist="token")
        self.one.close_session()
        self.refused("invalid-value", self.two.cancel_commit, persist_id="another")
        self.two.dispatch(to_ele(f'<commit xmlns="{BASE}"><persist-id>token</persist-id></commit>'))
        self.assertEqual(held(self.two), ["lasting"])

    def test_get_schema(self):
        self.assertIn("container box", self.one.get_schema("m").data)
        self.refused("invalid-value", self.one.get_schema, "absent")

    def test_rpcs_actions_and_notifications(self):
        self.two.create_subscription(filter=("subtree", '<rang xmlns="urn:m"/>'))
        self.one.dispatch(to_ele('<ring xmlns="urn:m"><times>3</times></ring>'))
        blink = '<action xmlns="urn:ietf:params:xml:ns:yang:1"><box xmlns="urn:m"><port><id>2</id><blink/></port></box></action>'
        self.assertEqual(texts(to_ele(self.two.dispatch(to_ele(blink)).xml), "lit"), ["2"])
        self.assertEqual(texts(self.two.take_notification(timeout=5).notification_ele, "times"), ["3"])


unittest.main(argv=sys.argv[:1])
