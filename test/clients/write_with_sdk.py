"""Asks for code through one of the SDKs, and saves it: write_with_sdk.py API streamed|whole TASK"""

import json
import sys
from pathlib import Path

api, manner, task = sys.argv[1:]
streams = manner == "streamed"
messages = [{"role": "user", "content": task}]


def chat() -> str:
    from openai import OpenAI

    reply = OpenAI().chat.completions.create(model="scripted", messages=messages, stream=streams)
    if not streams:
        return reply.choices[0].message.content
    return "".join(choice.delta.content or "" for chunk in reply for choice in chunk.choices)


def responses() -> str:
    from openai import OpenAI

    if not streams:
        return OpenAI().responses.create(model="scripted", input=task).output_text
    with OpenAI().responses.stream(model="scripted", input=task) as stream:
        text = "".join(event.delta for event in stream if event.type == "response.output_text.delta")
        assert text == stream.get_final_response().output_text
        return text


def responses_tool() -> str:
    from openai import OpenAI

    tools = [{"type": "function", "name": "write_file", "parameters": {"type": "object"}}]
    with OpenAI().responses.stream(model="scripted", input=task, tools=tools) as stream:
        [call] = [item for item in stream.get_final_response().output if item.type == "function_call"]
    return json.loads(call.arguments)["content"]


def anthropic_messages() -> str:
    from anthropic import Anthropic

    if not streams:
        return Anthropic().messages.create(model="scripted", max_tokens=1000, messages=messages).content[0].text
    with Anthropic().messages.stream(model="scripted", max_tokens=1000, messages=messages) as stream:
        return stream.get_final_text()


answer = {"chat": chat, "responses": responses, "tool": responses_tool, "messages": anthropic_messages}[api]()
Path("parse.py").write_text(answer.split("```python\n")[-1].split("```")[0])
