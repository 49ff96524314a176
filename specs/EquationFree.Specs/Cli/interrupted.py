"""The switch, whose worker hangs or dies at its 60th burst while a file named hang or die exists. Usage: interrupted.py CASES

It notes its processes in pids/, and each request that it finishes in finished.log.
"""
import json
import os
import subprocess
import sys
import time

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
import simulator

os.makedirs("pids", exist_ok=True)
open(f"pids/{os.getpid()}", "w").close()
with open("finished.log", "a+") as log:
    log.seek(0)
    finished = len(log.readlines())
    for line in sys.stdin:
        if finished >= 59 and os.path.exists("die"):
            sys.exit("out of luck")
        if finished >= 59 and os.path.exists("hang"):
            open(f"pids/{subprocess.Popen(['sleep', '600']).pid}", "w").close()
            open("hanging", "w").close()
            time.sleep(600)
        reply = simulator.burst(simulator.FIELDS["switch"], json.loads(line))
        print(line, end="", file=log, flush=True)
        finished += 1
        print(json.dumps(reply), flush=True)
