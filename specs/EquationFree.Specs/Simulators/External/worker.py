"""A worker that misbehaves on demand. Usage: worker.py HABIT

It answers x * t, and misbehaves only at x = 13. It notes its processes in pids/ and its requests in requests.log.
"""
import json
import os
import subprocess
import sys
import time

habit = sys.argv[1]


def note(pid):
    os.makedirs("pids", exist_ok=True)
    open(f"pids/{pid}", "w").close()


def first_time():
    try:
        os.mkdir("once")
        return True
    except FileExistsError:
        return False


note(os.getpid())
if habit == "queued" and first_time():
    time.sleep(600)
for line in sys.stdin:
    request = json.loads(line)
    x = request["x"][0]
    with open("requests.log", "a") as log:
        log.write(f"{x}\n")
    reply = {"values": [[x * t] for t in request["times"]], "state": request["reference"]}
    if habit == "meets":
        while len(os.listdir("pids")) < request["parameters"]["company"]:
            time.sleep(0.01)
    if habit == "waits-for-next" and x == 13:
        second = json.loads(sys.stdin.readline())
        print(json.dumps(reply))
        reply = {"values": [[second["x"][0] * t] for t in second["times"]]}
    elif habit == "ignores-seed":
        reply["values"] = [[int.from_bytes(os.urandom(6), "big")]]
    elif x == 13:
        print("about to misbehave\n" * 20_000, file=sys.stderr, flush=True)  # More than a pipe holds, so some has been read.
        if habit in ("dies", "hangs"):
            note(subprocess.Popen(["sleep", "600"]).pid)
        if habit == "dies" or (habit == "dies-once" and first_time()):
            os._exit(3)
        if habit in ("hangs", "buffers"):
            open("silent", "w").close()
        if habit == "hangs":
            time.sleep(600)
        if habit == "closes":
            os.close(1)
            time.sleep(600)
        if habit == "logs":
            print("step 1\n{'not': 'json'}\n[1, 2]\n\n50%\r", end="")
            sys.stderr.write("flood " * 1_000_000)
        if habit == "flat":
            reply["values"] = [x * t for t in request["times"]]
        if habit == "twice":
            print(json.dumps(reply))
        if habit == "refuses":
            reply = {"error": "unlucky"}
        if habit == "buffers":
            continue
    print(json.dumps(reply), flush=True)
    if habit == "quits":
        break
