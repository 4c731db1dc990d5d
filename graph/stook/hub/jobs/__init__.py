"""Long work that was asked for over HTTP. Each job runs in a process of its own, under limits."""

from stook.hub.jobs.asking import (
    Files,
    cancel,
    check,
    count_anonymous_check,
    get,
    harvest,
    is_still_inside,
    make_anonymous_room,
    may_follow,
    recheck,
    roll_back,
    run_shapes,
    submit,
    unfinished,
)
from stook.hub.jobs.following_up import FollowUps, follow_ups, losses, publish, try_again
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.reports import report_of
from stook.hub.jobs.tasks import HarvestTask

__all__ = [
    "Files",
    "FollowUps",
    "HarvestTask",
    "Job",
    "cancel",
    "check",
    "count_anonymous_check",
    "follow_ups",
    "get",
    "harvest",
    "is_still_inside",
    "losses",
    "make_anonymous_room",
    "may_follow",
    "publish",
    "recheck",
    "report_of",
    "roll_back",
    "run_shapes",
    "submit",
    "try_again",
    "unfinished",
]
