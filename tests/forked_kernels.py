"""Fork each kernel from a process that has imported the libraries, and run no lesson.

Those imports are a third of a lesson's time. A kernel is still a new process for each notebook.
tests/install runs every notebook in kernels that are started in the usual way.
"""

import gc
import multiprocessing
import os
import signal
import sys

from jupyter_client.launcher import launch_kernel

LIBRARIES = [
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "matplotlib.pyplot",
    "matplotlib.backends.backend_agg",
    "numpy.random",
    "sympy",
    "sympy.tensor.tensor",
    "numpy.f2py",  # sympy's lambdify imports all of numpy
    "quatlesson.checking",
    "quatlesson.symbolic",
    "quatlesson.views",
]
INLINE = "module://matplotlib_inline.backend_inline"


def launch(command, cwd=None, env=None, **options):
    """Stands in for jupyter_client's `launch_kernel`."""
    if sys.platform != "linux" or command[0] != sys.executable or "-f" not in command:
        return launch_kernel(command, cwd=cwd, env=env, **options)
    arguments = command[command.index("-f") :]
    return Forked(arguments, str(cwd or os.getcwd()), dict(env or os.environ))


class Forked:
    """As much of a `Popen` as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, *arguments):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(LIBRARIES)
        ready = context.Event()
        self.process = context.Process(target=serve, args=(*arguments, ready), daemon=True)
        self.process.start()
        ready.wait(60)  # until it leads its own process group, which jupyter_client signals
        self.pid = self.process.pid

    def poll(self):
        return self.process.exitcode

    def wait(self):
        self.process.join()
        return self.process.exitcode

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def kill(self):
        self.send_signal(signal.SIGKILL)

    terminate = kill


def serve(arguments, cwd, env, ready):
    import matplotlib
    from ipykernel.kernelapp import IPKernelApp

    from quatlesson.views import picture, plots

    gc.freeze()  # or collecting garbage copies every page of the parent's memory
    gc.set_threshold(500_000)
    os.setsid()
    ready.set()
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    matplotlib.rcParams["backend"] = os.environ.setdefault("MPLBACKEND", INLINE)
    if env.get("QUATLESSON_TRY_SLIDERS") == "1":  # nobody will look at the pictures
        picture.SHARPNESS, plots._DPI = 1, 80
        matplotlib.rcParams["figure.constrained_layout.use"] = False
    IPKernelApp.launch_instance([*arguments, f"--IPKernelApp.parent_handle={os.getppid()}"])
